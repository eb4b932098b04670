/* Views: those of ddl.dsl, and the restricted ones that enforced rules put in front of a table. */
#ifndef MIGRATE_KINDS_VIEW_VIEW_H
#define MIGRATE_KINDS_VIEW_VIEW_H

#include "migrate/kinds/table/table.h"

typedef struct {
    const char *column;
    const char *sql;
} ViewDefault;

typedef VECTOR(ViewDefault) ViewDefaults;

/* Its `uses` are the tables and views that it reads. */
struct View {
    OBJECT_HEADER;
    Storage storage;
    bool is_materialized;
    const char *query;
    ViewDefaults defaults;
    IndexList indexes;
};

_Static_assert(offsetof(View, storage) == STORAGE_OFFSET(partition_key), "see storage_of");

struct RestrictedView {
    OBJECT_HEADER;
    const char *query;
    const char *defaults; /* the actions of an ALTER VIEW that sets them, or NULL */
};

static inline View *schema_view(const SchemaIndex *index, QualifiedName name) {
    return schema_find(index, &view_kind, name);
}

/* NULL if that column has none. */
const char *view_default_of(const View *view, const char *column);

/* For this folder. */
void view_declare(Arena *arena, const struct DdlFile *ddl, Schema *schema);
void view_define(struct Builder *builder);
/* How much of a query's result another one is sure to keep. */
typedef enum {
    KEEPS_NOTHING,
    KEEPS_COLUMNS, /* so CREATE OR REPLACE VIEW can lead from the one to the other */
    KEEPS_COLUMNS_AND_ROWS,
} KeptResult;

KeptResult view_kept_result(Arena *arena, const char *from, const char *to);
/* The query up to its outermost FROM. All of it, if it has none or is a UNION or the like. */
const char *view_select_list(Arena *arena, const char *sql);
/* defaults.c */
extern const Codec view_defaults_codec;
bool view_has_same_defaults(Pairing *pairing, const Pair *pair, const Field *field);
void view_list_default_uses(Graph *graph, const Object *object);
void view_write_defaults(Writer *writer, const Change *change);
void view_plan_defaults(Writer *writer, const Change *change);
/* uses.c */
void view_list_uses(Graph *graph, const Object *object);
/* postgres_attachments.c */
void view_remember(Writer *writer, const Pair *pair, Strings *queries);
/* Those that were set by hand. `name` is what the old view is called by then. */
void view_remember_options(Writer *writer, const Pair *pair, QualifiedName name, Strings *queries);
extern const SqlRules view_postgres, view_sqlite, restricted_view_postgres;

#endif

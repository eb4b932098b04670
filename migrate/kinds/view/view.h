/* Views: those of ddl.dsl, and the restricted ones that enforced rules put in front of a table. */
#ifndef MIGRATE_KINDS_VIEW_VIEW_H
#define MIGRATE_KINDS_VIEW_VIEW_H

#include "migrate/kinds/table/table.h"

typedef enum {
    VIEW_DEFAULT, /* of a plain view; the others are of a materialized one */
    VIEW_STATISTICS,
    VIEW_STORAGE,
    VIEW_COMPRESSION,
    VIEW_OPTIONS,
    VIEW_SETTING_COUNT,
} ViewSetting;

/* A column on which something is set. */
typedef struct {
    const char *name;
    const char *settings[VIEW_SETTING_COUNT]; /* as SQL, or NULL */
} ViewColumn;

typedef VECTOR(ViewColumn) ViewColumns;

/* Its `uses` are the tables and views that it reads. */
struct View {
    OBJECT_HEADER;
    Storage storage;
    bool is_materialized;
    const char *query;
    ViewColumns columns;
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
const char *view_setting(const View *view, const char *column, ViewSetting setting);
/* What a star stands for: the table's columns, in the order in which the project added them. */
Strings view_star_columns(Arena *arena, const Table *table);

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
/* The query without the lists of names that only repeat the columns of a function's table. */
const char *view_without_needless_names(Graph *graph, const char *sql);
/* The query up to its outermost FROM. All of it, if it has none or is a UNION or the like. */
const char *view_select_list(Arena *arena, const char *sql);
/* columns.c */
extern const Codec view_columns_codec;
bool view_has_same_columns(Pairing *pairing, const Pair *pair, const Field *field);
void view_list_default_uses(Graph *graph, const Object *object);
void view_write_columns(Writer *writer, const Change *change);
void view_plan_columns(Writer *writer, const Change *change);
void view_print_columns(Printer *printer, const View *view);
/* uses.c */
void view_list_uses(Graph *graph, const Object *object);
/* postgres_star.c: writes `head`, the query and `tail`, if a star in it needs care. Else false. */
bool view_write_star(Writer *writer, const View *view, const char *head, const char *tail,
                     bool is_replacement);
/* postgres_attachments.c */
void view_remember(Writer *writer, const Pair *pair, Strings *queries);
/* Those that were set by hand. `name` is what the old view is called by then. */
void view_remember_options(Writer *writer, const Pair *pair, QualifiedName name, Strings *queries);
extern const SqlRules view_postgres, view_sqlite, restricted_view_postgres;

#endif

#include "migrate/schema/naming.h"

#include "base/buffer.h"
#include "base/hash.h"
#include "base/text.h"
#include "migrate/schema/model.h"
#include "migrate/sql/expression.h"

#include <string.h>

enum {
    HASH_DIGITS = 8
};

/* Joins the parts of an identity. No name holds it. */
#define SEPARATOR "\x1f"

typedef enum {
    CLAIM_SEQUENCE,
    CLAIM_CONSTRAINT,
    CLAIM_INDEX,
    CLAIM_VIEW_INDEX,
} ClaimKind;

/* Something that needs a derived name. It is held by position, which survives a copy. */
typedef struct {
    ClaimKind kind;
    size_t owner; /* among the tables or the views */
    size_t member;
    QualifiedName wanted;
} Claim;

typedef struct {
    Arena *arena; /* lasts only as long as the derivation */
    Schema *schema;
    NameMap demand; /* for each name, `single` or `contested` */
    VECTOR(Claim) claims;
} Naming;

static const char single = 0;
static const char contested = 0;

const char *naming_hashed(Arena *arena, const char *name, const char *identity) {
    int kept = (int)text_fit(name, NAME_LIMIT - HASH_DIGITS - 1);
    return arena_format(arena, "%.*s_%.*s", kept, name, HASH_DIGITS,
                        hash_hex(arena, identity, strlen(identity)));
}

const char *naming_fit(Arena *arena, const char *name) {
    return strlen(name) <= NAME_LIMIT ? name : naming_hashed(arena, name, name);
}

const char *constraint_identity(Arena *arena, const Constraint *constraint) {
    const char *columns = strings_join(arena, &constraint->columns, SEPARATOR);
    switch (constraint->kind) {
    case CONSTRAINT_PRIMARY_KEY:
        return arena_format(arena, "primary %s", columns);
    case CONSTRAINT_UNIQUE:
        return arena_format(arena, "unique %s", columns);
    case CONSTRAINT_FOREIGN_KEY:
        return arena_format(
            arena, "foreign %d %d %s" SEPARATOR SEPARATOR "%s" SEPARATOR "%s" SEPARATOR "%s",
            (int)constraint->on_delete, (int)constraint->on_update, columns,
            constraint->target.space, constraint->target.name,
            strings_join(arena, &constraint->target_columns, SEPARATOR));
    case CONSTRAINT_CHECK:
        return arena_format(arena, "check %s", fragment_canonical(arena, constraint->sql));
    case CONSTRAINT_RAW:
        break;
    }
    return arena_format(arena, "raw %s", fragment_canonical(arena, constraint->sql));
}

const char *index_identity(Arena *arena, const Index *index) {
    Buffer identity = {.arena = arena};
    buffer_append(&identity, index->is_unique ? "unique index " : "index ");
    VECTOR_EACH(key, index->keys)
        buffer_format(&identity, "%c%s" SEPARATOR, key->is_descending ? '-' : '+', key->column);
    if (index->predicate != NULL)
        buffer_format(&identity, "where %s", fragment_canonical(arena, index->predicate));
    if (index->sql != NULL)
        buffer_format(&identity, "sql %s", fragment_canonical(arena, index->sql));
    return buffer_text(&identity);
}

static const char *plain_constraint_name(Arena *arena, const char *table,
                                         const Constraint *constraint) {
    static const char *const suffixes[] = {
        [CONSTRAINT_PRIMARY_KEY] = "_pkey", [CONSTRAINT_UNIQUE] = "_key",
        [CONSTRAINT_FOREIGN_KEY] = "_fkey", [CONSTRAINT_CHECK] = "_check",
        [CONSTRAINT_RAW] = "_constraint",
    };
    Buffer name = {.arena = arena};
    buffer_append(&name, table);
    if (constraint->kind != CONSTRAINT_PRIMARY_KEY) {
        VECTOR_EACH(column, constraint->columns) {
            buffer_append_char(&name, '_');
            buffer_append(&name, *column);
        }
    }
    buffer_append(&name, suffixes[constraint->kind]);
    return buffer_text(&name);
}

static const char *plain_index_name(Arena *arena, const char *owner, const Index *index) {
    Buffer name = {.arena = arena};
    buffer_append(&name, "idx_");
    buffer_append(&name, owner);
    VECTOR_EACH(key, index->keys) {
        buffer_append_char(&name, '_');
        buffer_append(&name, key->column);
    }
    return buffer_text(&name);
}

static void demand(Naming *naming, QualifiedName name) {
    bool is_first = name_map_get(&naming->demand, name) == NULL;
    name_map_put(&naming->demand, name, is_first ? &single : &contested);
}

static void claim(Naming *naming, Claim wish) {
    demand(naming, wish.wanted);
    VECTOR_PUSH(naming->arena, naming->claims, wish);
}

static void survey_indexes(Naming *naming, ClaimKind kind, size_t owner, QualifiedName name,
                           const IndexList *indexes) {
    for (size_t i = 0; i < indexes->count; i++) {
        const Index *index = indexes->items[i];
        if (index->has_derived_name)
            claim(naming, (Claim){kind,
                                  owner,
                                  i,
                                  {name.space, plain_index_name(naming->arena, name.name, index)}});
        else
            demand(naming, (QualifiedName){name.space, index->name});
    }
}

/* Checks and foreign keys need to differ only within their table, but PostgreSQL keeps its own
 * default names apart across the namespace, and so does this. */
static void survey_table(Naming *naming, size_t owner) {
    const Table *table = naming->schema->tables.items[owner];
    const char *space = table->name.space;
    demand(naming, table->name);
    for (size_t i = 0; i < table->columns.count; i++) {
        const Column *column = table->columns.items[i];
        if (!column_has_sequence(column))
            continue;
        if (column->has_derived_sequence) {
            const char *name =
                arena_format(naming->arena, "%s_%s_seq", table->name.name, column->name);
            claim(naming, (Claim){CLAIM_SEQUENCE, owner, i, {space, name}});
        } else {
            demand(naming, (QualifiedName){space, column->sequence});
        }
    }
    for (size_t i = 0; i < table->constraints.count; i++) {
        const Constraint *constraint = table->constraints.items[i];
        if (constraint->has_derived_name) {
            const char *name = plain_constraint_name(naming->arena, table->name.name, constraint);
            claim(naming, (Claim){CLAIM_CONSTRAINT, owner, i, {space, name}});
        } else {
            demand(naming, (QualifiedName){space, constraint->name});
        }
    }
    survey_indexes(naming, CLAIM_INDEX, owner, table->name, &table->indexes);
}

static const char *claim_identity(const Naming *naming, const Claim *wish) {
    Arena *arena = naming->arena;
    if (wish->kind == CLAIM_VIEW_INDEX) {
        const View *view = naming->schema->views.items[wish->owner];
        return arena_format(arena, "%s" SEPARATOR "%s", view->name.name,
                            index_identity(arena, view->indexes.items[wish->member]));
    }
    const Table *table = naming->schema->tables.items[wish->owner];
    const char *member = NULL;
    if (wish->kind == CLAIM_SEQUENCE) {
        member = table->columns.items[wish->member]->name;
    } else if (wish->kind == CLAIM_INDEX) {
        member = index_identity(arena, table->indexes.items[wish->member]);
    } else {
        /* Without its target and actions, so that a foreign key keeps its name when they change. */
        const Constraint *constraint = table->constraints.items[wish->member];
        member = constraint->kind == CONSTRAINT_FOREIGN_KEY
                     ? strings_join(arena, &constraint->columns, SEPARATOR)
                     : constraint_identity(arena, constraint);
    }
    return arena_format(arena, "%s" SEPARATOR "%s" SEPARATOR "%s", table->name.name, member,
                        wish->wanted.name);
}

static const char *settle(Naming *naming, const Claim *wish) {
    if (name_map_get(&naming->demand, wish->wanted) == &single &&
        strlen(wish->wanted.name) <= NAME_LIMIT)
        return wish->wanted.name;
    QualifiedName name = wish->wanted;
    const char *identity = claim_identity(naming, wish);
    do {
        name.name = naming_hashed(naming->arena, wish->wanted.name, identity);
        identity = arena_format(naming->arena, "%s" SEPARATOR, identity);
    } while (name_map_get(&naming->demand, name) != NULL);
    name_map_put(&naming->demand, name, &contested);
    return name.name;
}

static const char **name_slot(const Schema *schema, const Claim *wish) {
    if (wish->kind == CLAIM_VIEW_INDEX)
        return &schema->views.items[wish->owner]->indexes.items[wish->member]->name;
    const Table *table = schema->tables.items[wish->owner];
    if (wish->kind == CLAIM_SEQUENCE)
        return &table->columns.items[wish->member]->sequence;
    if (wish->kind == CLAIM_CONSTRAINT)
        return &table->constraints.items[wish->member]->name;
    return &table->indexes.items[wish->member]->name;
}

static void survey(Naming *naming) {
    const Schema *schema = naming->schema;
    VECTOR_EACH(enumeration, schema->enumerations)
        demand(naming, (*enumeration)->name);
    for (size_t i = 0; i < schema->tables.count; i++)
        survey_table(naming, i);
    for (size_t i = 0; i < schema->views.count; i++) {
        const View *view = schema->views.items[i];
        demand(naming, view->name);
        survey_indexes(naming, CLAIM_VIEW_INDEX, i, view->name, &view->indexes);
    }
}

void naming_derive(Arena *arena, Schema *schema) {
    Arena *scratch = arena_child(arena);
    Naming naming = {.arena = scratch, .schema = schema, .demand = name_map(scratch)};
    survey(&naming);
    /* The claims of one owner are adjacent, so remembering the last copy is enough. */
    const void *copied = NULL;
    VECTOR_EACH(wish, naming.claims) {
        const char *name = settle(&naming, wish);
        const char *current = *name_slot(schema, wish);
        if (text_equal(current, name))
            continue;
        if (current != NULL && wish->kind == CLAIM_VIEW_INDEX) {
            View **view = &schema->views.items[wish->owner];
            if (*view != copied)
                copied = *view = view_copy(arena, *view);
        } else if (current != NULL) {
            Table **table = &schema->tables.items[wish->owner];
            if (*table != copied)
                copied = *table = table_copy(arena, *table);
        }
        *name_slot(schema, wish) = arena_copy(arena, name);
    }
    arena_free(scratch);
}

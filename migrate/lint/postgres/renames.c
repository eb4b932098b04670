/* RENAME and SET SCHEMA. In a new name, the part that stays as it was is NULL. */
#include "migrate/kinds/table/replaced.h"
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/quote.h"
#include "migrate/statements/old_names.h"

/* A generated migration may copy a table into a new one of the same name. To the application that
 * is one rewrite, and the old table is only a step of it. */
static bool is_being_replaced(const PostgresLinter *reader, const KnownRelation *table,
                              QualifiedName to) {
    const QualifiedName from = {table->known.schema->name, table->known.name};
    return text_equal(to.name, table_replaced_name(reader_scratch(reader), from).name);
}

static bool gets_view_from_helper(PostgresLinter *reader, const Known *known) {
    Linter *linter = reader->linter;
    if (!reader_is_in_generated_file(reader)) {
        return false;
    }
    if (reader->old_names.arena == NULL) {
        const OldNames names = old_names_read(linter->arena, linter->site->span.source->text);
        reader->old_names.arena = linter->arena;
        VECTOR_EACH(name, names) {
            map_add(&reader->old_names, name->view);
        }
    }
    return map_get(&reader->old_names,
                   quote_qualified(linter->scratch, known->schema->name, known->name)) != NULL;
}

static void judge_relation(PostgresLinter *reader, const KnownRelation *relation,
                           const char *noun) {
    Linter *linter = reader->linter;
    const char *name = reader_name(reader, relation);
    const LintEvent view_takes_name = {"create view", relation->known.schema, relation->known.name};
    if (relation->kind == RELATION_INDEX || text_equal(noun, "index")) {
        return;
    }
    if (relation->kind == RELATION_SEQUENCE || text_equal(noun, "sequence")) {
        /* Code reaches a column's own sequence through the column. */
        if (relation->table == NULL) {
            REPORT(RENAME_OBJECT, "sequence", name);
        }
    } else {
        lint_unless(linter,
                    text_equal(noun, "table") ? REPORT(RENAME, name)
                                              : REPORT(RENAME_VIEW, noun, name),
                    view_takes_name);
    }
}

static void rename_relation(PostgresLinter *reader, KnownRelation *relation, const char *noun,
                            QualifiedName to) {
    if (text_equal(noun, "table")) {
        reader_lock(reader, relation);
    }
    if (text_equal(noun, "table") && is_being_replaced(reader, relation, to)) {
        REPORT(REWRITE, "the copy into a new table", reader_name(reader, relation));
        relation->known.made_in = reader->catalog->migration;
    } else if (gets_view_from_helper(reader, &relation->known)) {
        relation->served_in = reader->catalog->migration;
    } else if (lint_is_in_use(reader->linter, &relation->known)) {
        judge_relation(reader, relation, noun);
    }
    known_rename(reader->catalog, &relation->known, to);
    if (relation->key != NULL) {
        relation->key->name = relation->known.name;
        lint_key_added(reader->linter, relation->table, relation->key);
    }
    VECTOR_EACH(attached, relation->attached) {
        if (to.space != NULL && (*attached)->table == relation && !(*attached)->known.is_dropped) {
            known_rename(reader->catalog, &(*attached)->known, to);
        }
    }
    if (relation->kind != RELATION_TABLE) {
        const Known *known = &relation->known;
        lint_happened(reader->linter, (LintEvent){"create", known->schema, known->name});
        lint_happened(reader->linter, (LintEvent){"create view", known->schema, known->name});
    }
}

static void rename_type(PostgresLinter *reader, QualifiedName name, const char *noun,
                        QualifiedName to) {
    Linter *linter = reader->linter;
    Known *type = known_assume(reader->catalog, GROUP_TYPE, name);
    if (lint_is_in_use(linter, type)) {
        lint_unless(linter, REPORT(RENAME_OBJECT, noun, lint_name(linter, type)),
                    (LintEvent){"create type", type->schema, type->name});
    }
    known_rename(reader->catalog, type, to);
    if (lint_is_new(linter, type)) {
        lint_happened(linter, (LintEvent){"create type", type->schema, type->name});
    }
}

static void rename_routine(PostgresLinter *reader, const json_object *object, const char *noun,
                           QualifiedName to) {
    Linter *linter = reader->linter;
    const KnownOverloads *from =
        known_assume(reader->catalog, GROUP_ROUTINE, tree_object_name(object));
    KnownRoutine *routine = reader_routine(reader, object);
    if (routine == NULL ||
        (routine->made_in != reader->catalog->migration && !routine->is_trigger)) {
        lint_unless(linter, REPORT(RENAME_OBJECT, noun, lint_name(linter, &from->known)),
                    (LintEvent){"create routine", from->known.schema, from->known.name});
    }
    if (routine != NULL) {
        KnownOverloads *overloads =
            known_assume(reader->catalog, GROUP_ROUTINE,
                         (QualifiedName){to.space != NULL ? to.space : from->known.schema->name,
                                         to.name != NULL ? to.name : from->known.name});
        KnownRoutine *moved = ARENA_NEW(linter->arena, KnownRoutine);
        *moved = *routine;
        routine->is_dropped = true;
        VECTOR_PUSH(linter->arena, overloads->routines, moved);
    }
}

/* NULL if the statement says IF EXISTS, and it is known to be gone. */
static KnownRelation *relation_of(PostgresLinter *reader, const json_object *statement) {
    const json_object *range = json_get(statement, "relation");
    const Known *known = known_find(reader->catalog, GROUP_RELATION, tree_relation(range));
    return known != NULL && known->is_dropped && tree_flag(statement, "missing_ok")
               ? NULL
               : reader_relation(reader, range);
}

static void move(PostgresLinter *reader, const json_object *statement, const char *noun,
                 QualifiedName to) {
    const json_object *object = tree_unwrap(json_get(statement, "object"));
    if (tree_is_among(noun, "type domain")) {
        rename_type(reader, tree_object_name(object), noun, to);
    } else if (tree_is_among(noun, "function procedure routine aggregate")) {
        rename_routine(reader, object, noun, to);
    } else if (text_equal(noun, "extension")) {
        REPORT(RENAME_OBJECT, "objects of the extension", tree_object_name(object).name);
    } else if (tree_is_among(noun, "index sequence") || text_ends_with(noun, "table") ||
               text_ends_with(noun, "view")) {
        KnownRelation *relation = relation_of(reader, statement);
        if (relation != NULL) {
            rename_relation(reader, relation, noun, to);
        }
    }
}

static void rename_member(PostgresLinter *reader, KnownRelation *table, const char *noun,
                          const char *old, const char *name) {
    KnownKey *key = text_equal(noun, "tabconstraint") ? known_find_key(table, old) : NULL;
    reader_lock(reader, table);
    if (text_equal(noun, "column")) {
        reader_rename_column(reader, known_assume_column(reader->catalog, table, old), name);
    }
    if (tree_is_among(noun, "policy trigger rule")) {
        KnownGuard *guard = known_assume_guard(reader->catalog, table, noun, old);
        KnownGuard *renamed = known_assume_guard(reader->catalog, table, noun, name);
        *renamed = *guard;
        renamed->name = name;
        guard->is_dropped = true;
    }
    if (key == NULL) {
        return;
    }
    key->name = name;
    VECTOR_EACH(index, table->attached) {
        if ((*index)->key == key && !(*index)->known.is_dropped) {
            known_rename(reader->catalog, &(*index)->known, (QualifiedName){NULL, name});
        }
    }
    lint_key_added(reader->linter, table, key);
}

static void rename_attribute(PostgresLinter *reader, const json_object *statement) {
    const Known *type =
        known_assume(reader->catalog, GROUP_TYPE, tree_relation(json_get(statement, "relation")));
    if (!lint_is_new(reader->linter, type)) {
        REPORT(RENAME_OBJECT, "attribute",
               FORMAT("%s.%s", lint_name(reader->linter, type), tree_text(statement, "subname")));
    }
}

void lint_rename(PostgresLinter *reader, json_object *statement) {
    const char *noun = reader_noun(reader, tree_text(statement, "renameType"));
    const char *old = tree_text(statement, "subname");
    const char *name = arena_copy(reader->linter->arena, tree_text(statement, "newname"));
    if (tree_is_among(noun, "column tabconstraint policy trigger rule")) {
        KnownRelation *table = relation_of(reader, statement);
        if (table != NULL) {
            rename_member(reader, table, noun, old, name);
        }
    } else if (text_equal(noun, "attribute")) {
        rename_attribute(reader, statement);
    } else if (text_equal(noun, "schema")) {
        if (known_schema(reader->catalog, old)->made_in != reader->catalog->migration) {
            REPORT(RENAME_VIEW, noun, old);
        }
        known_rename_schema(reader->catalog, old, name);
    } else if (text_equal(noun, "database") ||
               (text_equal(noun, "role") && !reader_is_new_role(reader, old))) {
        REPORT(RENAME_OBJECT, noun, old);
    } else if (text_equal(noun, "publication")) {
        REPORT(REPLICATION, "renaming a publication");
    } else {
        move(reader, statement, noun, (QualifiedName){NULL, name});
    }
}

void lint_set_schema(PostgresLinter *reader, json_object *statement) {
    move(reader, statement, reader_noun(reader, tree_text(statement, "objectType")),
         (QualifiedName){tree_text(statement, "newschema"), NULL});
}

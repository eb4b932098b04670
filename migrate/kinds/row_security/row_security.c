#include "migrate/kinds/row_security/row_security.h"

#include "migrate/dsl/declaration.h"
#include "migrate/kinds/table/table.h"
#include "migrate/statements/included.h"
#include "migrate/statements/rules.h"
#include "migrate/steps/sqlite_limits.h"

static void list_uses(Graph *graph, const Object *object) {
    if (object->is_generated) {
        graph_use_listed(graph, object);
    } else {
        statement_use_owner(graph, object);
    }
}

static bool same_source(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)pairing, (void)field;
    return pair->from->is_generated == pair->to->is_generated;
}

static const Field fields[] = {
    {"forced", &codec_flag, offsetof(RowSecurity, is_forced), .effect = FIELD_ALTERS},
    {"off", &codec_flag, offsetof(RowSecurity, is_off), .effect = FIELD_ALTERS},
    {"declared", &codec_nothing, .effect = FIELD_MODEL_ONLY, .equal = same_source},
    FIELD_USES(list_uses),
};

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (declaration->row_security != DDL_ROW_SECURITY_NONE) {
            RowSecurity *security =
                schema_add(arena, schema, &row_security_kind, declaration_name(declaration));
            security->is_forced = declaration->row_security == DDL_ROW_SECURITY_FORCED;
            security->span = declaration->row_security_span;
        }
    }
}

void row_security_print(Printer *printer, QualifiedName table) {
    const RowSecurity *security = schema_find(&printer->index, &row_security_kind, table);
    if (security != NULL && !security->is_off) {
        PRINT("- row security%s\n", security->is_forced ? " forced" : "");
    }
}

/* The DSL has no phrase for forcing what is not enabled, so that alone is said in SQL. */
static bool amend(Statement *statement) {
    if (!statement_take(statement, "alter table")) {
        return false;
    }
    statement_take(statement, "if exists");
    statement_take(statement, "only");
    const StatementScope *scope = statement->scope;
    const QualifiedName table = statement_qualified(statement);
    if (!statement_take(statement, "force row level security") ||
        as_table(graph_find(scope->graph, LOOKUP_TYPE, table)) == NULL ||
        schema_find(scope->index, &row_security_kind, table) != NULL) {
        return false;
    }
    RowSecurity *security = object_new(statement->arena, &row_security_kind);
    security->name = table;
    security->span = statement->span;
    security->is_forced = security->is_off = true;
    included_declare(scope, &security->object);
    return true;
}

static const char *define(const Speller *speller, const Object *object) {
    return as_row_security(object)->is_off
               ? SPELL("-- Row security is off here. To turn it on, say `row security forced` in "
                       "the DSL instead.\nALTER TABLE %s FORCE ROW LEVEL SECURITY;",
                       spell_name(speller, object->name))
               : NULL;
}

void row_security_keep_on_archives(const Pairing *pairing, Schema *after) {
    OBJECTS_EACH(security, pairing->from->row_securities) {
        const Pair *pair = pairing_old(pairing, &table_kind, security->name);
        if (pair != NULL && pair->to != NULL && pair->to->is_archived) {
            Object *kept = object_copy(pairing->arena, &security->object);
            kept->name = pair->to->name;
            kept->uses = (QualifiedNames){0};
            if (kept->is_generated) {
                VECTOR_PUSH(pairing->arena, kept->uses, kept->name);
            }
            schema_adopt(pairing->arena, after, kept);
        }
    }
}

static bool is_on(const RowSecurity *security) {
    return security != NULL && !security->is_off;
}

static bool is_forced(const RowSecurity *security) {
    return security != NULL && security->is_forced;
}

/* Enforced rules are reported as rules, and not by what they generate. */
static bool judge(Pairing *pairing, Change *change) {
    const RowSecurity *from = old_row_security(change);
    const RowSecurity *to = new_row_security(change);
    bool is_listed = statement_judge(pairing, change);
    if (is_on(from) && !from->is_generated && !change->is_incidental &&
        (!is_on(to) || (is_forced(from) && !is_forced(to)))) {
        change->hazards |= HAZARD_LOOSENS;
    }
    return is_listed;
}

static const RowSecurity *security_of(Graph *graph, QualifiedName table) {
    return as_row_security(graph_find_identity(graph, &row_security_kind, table));
}

/* Whether an ancestor of the table has row security that `own`, which may be NULL, falls short of.
 */
static bool has_stricter_ancestor(Graph *graph, const Table *table, const RowSecurity *own) {
    VECTOR_EACH(name, table->parents) {
        const RowSecurity *security = security_of(graph, *name);
        const Table *parent = as_table(graph_find(graph, LOOKUP_TYPE, *name));
        if ((is_on(security) && (!is_on(own) || (is_forced(security) && !is_forced(own)))) ||
            (parent != NULL && has_stricter_ancestor(graph, parent, own))) {
            return true;
        }
    }
    return false;
}

static bool brings_rows_to_child(const Change *change) {
    return (change_is(change, VERB_CREATE, &table_kind) && change->from == NULL) ||
           table_change_is(change, TABLE_FIELD_PARENTS) ||
           table_change_is(change, TABLE_FIELD_BOUNDS);
}

/* A parent's row security does not hold for a query that names the child. The tables' changes are
 * all listed before this kind's, so one pass on behalf of all its pairs finds them. */
static void mark_open_children(Pairing *pairing, Pair *pair) {
    if (pair != pairing->pairs[KIND_ID_row_security].items[0]) {
        return;
    }
    Graph *graph = pairing->new_graph;
    OBJECTS_EACH(change, pairing->changes) {
        if (brings_rows_to_child(change) &&
            has_stricter_ancestor(graph, new_table(change), security_of(graph, change->to->name))) {
            change->hazards |= HAZARD_LOOSENS;
        }
    }
}

static const char *describe(Arena *arena, const Change *change) {
    const RowSecurity *from = old_row_security(change);
    const RowSecurity *to = new_row_security(change);
    if (change->verb != VERB_ALTER) {
        return NULL;
    }
    const char *phrase = is_on(from) != is_on(to)           ? is_on(to) ? "add" : "drop"
                         : is_forced(from) == is_forced(to) ? "keep"
                         : is_forced(to)                    ? "force"
                                                            : "stop forcing";
    return arena_format(arena, "%s row security on %s", phrase, change_label(arena, change->to));
}

/* A side that is NULL has none. */
static void write_switches(Writer *writer, const char *table, const RowSecurity *from,
                           const RowSecurity *to) {
    if (is_on(from) != is_on(to)) {
        EMIT("ALTER TABLE %s %s ROW LEVEL SECURITY;", table, is_on(to) ? "ENABLE" : "DISABLE");
    }
    if (is_forced(from) != is_forced(to)) {
        EMIT("ALTER TABLE %s %s ROW LEVEL SECURITY;", table, is_forced(to) ? "FORCE" : "NO FORCE");
    }
}

static void write_enable(Writer *writer, const Change *change) {
    write_switches(writer, QUALIFIED(change->to->name),
                   change->verb == VERB_ALTER ? old_row_security(change) : NULL,
                   new_row_security(change));
}

static void write_disable(Writer *writer, const Change *change) {
    write_switches(writer, QUALIFIED(change->from->name), old_row_security(change), NULL);
}

/* It is turned off first of all, or a table that is made again would get it back. */
static void plan(Writer *writer, const Change *change) {
    const Pair *table = statement_owner_pair(writer->transition->pairing, change->pair);
    if (change->verb != VERB_DROP) {
        writer_schedule(writer, change, PRIORITY_ENABLE_ROW_SECURITY, write_enable)->removes =
            false;
    } else if (change->from->is_generated) {
        writer_schedule(writer, change, PRIORITY_DISABLE_ROW_SECURITY, write_disable);
    } else if (table == NULL || table->to != NULL) {
        writer_schedule(writer, change, PRIORITY_REVOKE, write_disable);
    }
}

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span, "row security", "Leave that to the application.");
}

static const StatementRules statement = {.shelf = SHELF_ACCESS, .amend = amend, .define = define};

static const DiffRules diff = {
    .pair = statement_pair,
    .judge = judge,
    .add_consequences = mark_open_children,
    .describe = describe,
    .remake_phrase = "change row security on",
};

static const SqlRules postgres = {.plan = plan};
static const SqlRules sqlite = {.check = refuse};

const Kind row_security_kind = {
    KIND_OF(row_security, RowSecurity),
    .word = "rowSecurity",
    .version = 2,
    .noun = "row security on",
    KIND_FIELDS(fields),
    .is_attached = true,
    .can_be_ignored = true,
    .declare = declare,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &sqlite},
};

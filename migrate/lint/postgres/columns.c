/* Adding and dropping columns, and changing their defaults and NOT NULL. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/expression.h"
#include "migrate/sql/scaffolding.h"
#include "migrate/sql/words.h"

enum {
    FIRST_WITH_NOT_VALID_NOT_NULL = 18
};

static const json_object *find_constraint(const json_object *definition, const char *type) {
    NODES_EACH(constraint, definition, "constraints") {
        if (tree_is(constraint, "contype", type)) {
            return constraint;
        }
    }
    return NULL;
}

/* The type that a serial stands for, or NULL. */
static const char *serial_type(const json_object *definition) {
    const char *name = tree_name(json_get(json_get(definition, "typeName"), "names")).name;
    return tree_is_among(name, "serial serial4")        ? "int4"
           : tree_is_among(name, "bigserial serial8")   ? "int8"
           : tree_is_among(name, "smallserial serial2") ? "int2"
                                                        : NULL;
}

/* The parser may be older than VIRTUAL, so the word is read from the text. */
static bool is_stored(const PostgresLinter *reader, const json_object *generation) {
    SqlTokens words = reader_words_at(reader, generation);
    for (int depth = 0; words.count > 0; words_take(&words, "?")) {
        depth += token_is(words.items, "(");
        if (token_is(words.items, ")") && --depth == 0) {
            return tokens_match(&words, ") stored");
        }
    }
    return false;
}

KnownColumn *reader_define_column(PostgresLinter *reader, KnownRelation *table,
                                  const json_object *definition) {
    KnownColumn *column =
        known_add_column(reader->catalog, table, tree_text(definition, "colname"));
    json_object *value = json_get(find_constraint(definition, "CONSTR_DEFAULT"), "raw_expr");
    const json_object *generation = find_constraint(definition, "CONSTR_GENERATED");
    const json_object *identity = find_constraint(definition, "CONSTR_IDENTITY");
    const json_object *collation = json_get(json_get(definition, "collClause"), "collname");
    column->type = serial_type(definition) != NULL
                       ? (TypeUse){.name = serial_type(definition)}
                       : reader_type(reader, json_get(definition, "typeName"));
    column->collation =
        collation != NULL ? arena_copy(reader->linter->arena, tree_name(collation).name) : NULL;
    column->is_required = find_constraint(definition, "CONSTR_NOTNULL") != NULL ||
                          find_constraint(definition, "CONSTR_PRIMARY") != NULL;
    column->has_default = value != NULL && !tree_is_null(value);
    column->is_scaffolding = scaffolding_is_in(column->name);
    column->is_computed = generation != NULL;
    column->is_virtual = generation != NULL && !is_stored(reader, generation);
    if (identity != NULL || serial_type(definition) != NULL) {
        reader_add_sequence(reader, column, identity);
    }
    return column;
}

static const KnownType *domain_of(const KnownColumn *column) {
    const KnownType *type = column->type.declared;
    return type != NULL && type->base.name != NULL && !column->type.is_array ? type : NULL;
}

/* Otherwise the server keeps the default in its catalog, and writes no row. */
static const char *why_rewritten(PostgresLinter *reader, const KnownColumn *column,
                                 const json_object *definition) {
    const json_object *fallback = find_constraint(definition, "CONSTR_DEFAULT");
    TypeUse base = column->type;
    if (column->is_computed) {
        return column->is_virtual ? NULL : "it is computed and stored";
    }
    if (serial_type(definition) != NULL || find_constraint(definition, "CONSTR_IDENTITY") != NULL) {
        return "each row gets a number";
    }
    if (reader_strip_domains(&base)) {
        return "its domain has a constraint";
    }
    if (fallback == NULL && domain_of(column) != NULL && domain_of(column)->has_volatile_default) {
        return "its domain's default is computed for each row";
    }
    const char *volatility = reader_volatility(reader, json_get(fallback, "raw_expr"));
    return volatility != NULL ? FORMAT("its default calls %s", volatility) : NULL;
}

static bool is_type_known(const PostgresLinter *reader, TypeUse type) {
    return type.declared != NULL || type.is_array || reader->has_unknown_types ||
           known_existing(reader->catalog, GROUP_RELATION, (QualifiedName){NULL, type.name}) !=
               NULL ||
           fragment_is_built_in_type("", &(Mention){MENTION_TYPE, .name = {NULL, type.name}}) ||
           tree_is_among(type.name, "citext hstore ltree vector geometry geography");
}

static void judge_new_column(PostgresLinter *reader, const KnownColumn *column,
                             const json_object *definition) {
    const char *name = lint_column_name(reader->linter, column);
    const KnownType *domain = domain_of(column);
    const char *why = why_rewritten(reader, column, definition);
    bool has_value =
        column->has_default || column->is_computed || (domain != NULL && domain->has_default);
    if (!has_value && (column->is_required || (domain != NULL && domain->is_required))) {
        REPORT(REQUIRED_COLUMN, name);
    } else if (why != NULL) {
        REPORT(COLUMN_REWRITES, name, why);
    } else if (!is_type_known(reader, column->type)) {
        REPORT(UNSEEN, FORMAT("the type %s is not known, and a domain with a constraint would "
                              "rewrite the table",
                              column->type.name));
    }
    if (text_equal(column->type.name, "json")) {
        REPORT(JSON_COLUMN, name);
    }
}

void lint_add_column(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const json_object *definition = tree_unwrap(json_get(command, "def"));
    if ((reader_is_in_block(reader) || tree_flag(command, "missing_ok")) &&
        known_find_column(table, tree_text(definition, "colname")) != NULL) {
        return;
    }
    KnownColumn *column = reader_define_column(reader, table, definition);
    if (column->is_computed) {
        lint_happened(reader->linter, (LintEvent){"compute", table, column->name});
    }
    if (!reader_is_new(reader, table)) {
        judge_new_column(reader, column, definition);
    }
    NODES_EACH(constraint, definition, "constraints") {
        reader_add_constraint(reader, table, constraint, column);
    }
}

static KnownColumn *column_of(PostgresLinter *reader, KnownRelation *table,
                              const json_object *command) {
    return known_assume_column(reader->catalog, table, tree_text(command, "name"));
}

static bool was_dropped(const KnownRelation *table, const char *name) {
    VECTOR_EACH(column, table->columns) {
        if (text_equal((*column)->name, name)) {
            return known_find_column(table, name) == NULL;
        }
    }
    return false;
}

void lint_drop_table_column(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    if (tree_flag(command, "missing_ok") && was_dropped(table, tree_text(command, "name"))) {
        return;
    }
    KnownColumn *column = column_of(reader, table, command);
    if (!lint_is_new_column(reader->linter, column)) {
        lint_cascade(reader, command);
    }
    reader_check_twins(reader, column);
    lint_drop_column(reader->linter, column);
}

/* Withdraws what report_unless has said of the column, or of the one whose name it has taken. */
static void restore(PostgresLinter *reader, const KnownColumn *column, const char *verb) {
    lint_happened(reader->linter, (LintEvent){verb, column, NULL});
    lint_happened(reader->linter, (LintEvent){verb, column->table, column->name});
}

void reader_require(PostgresLinter *reader, KnownRelation *table, const char *name) {
    KnownColumn *column = known_assume_column(reader->catalog, table, name);
    const KnownFact fact = {column, "IS NOT NULL"};
    if (!reader_is_new(reader, table) && !column->is_required && !known_has_fact(table, fact) &&
        !known_has_fact(column->table, fact)) {
        LINT_REPORT(reader->linter,
                    reader->version >= FIRST_WITH_NOT_VALID_NOT_NULL ? LINT_REQUIRE_18
                                                                     : LINT_REQUIRE,
                    FORMAT("%s.%s", reader_name(reader, table), column->name));
    }
    /* A child's NOT NULL says nothing of its parent's column. */
    column->is_required |= column->table == table;
    restore(reader, column, "require");
}

void lint_set_not_null(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    reader_require(reader, table, tree_text(command, "name"));
}

/* Reports a change to a column that is in use. Dropping the column or that event withdraws it. */
static void report_unless(PostgresLinter *reader, const KnownColumn *column, Finding *finding,
                          const char *verb) {
    lint_unless(reader->linter, finding, (LintEvent){verb, column, NULL});
    lint_unless(reader->linter, finding, (LintEvent){verb, column->table, column->name});
    lint_unless(reader->linter, finding, (LintEvent){"drop", column, NULL});
}

void reader_judge_successor(PostgresLinter *reader, const KnownColumn *old,
                            const KnownColumn *shadow) {
    const char *name = lint_column_name(reader->linter, shadow);
    if (shadow->is_required) {
        restore(reader, shadow, "require");
    } else if (old->is_required) {
        report_unless(reader, shadow, REPORT(ALLOW_NULL, name), "require");
    }
    if (shadow->has_default) {
        restore(reader, shadow, "default");
    } else if (old->has_default) {
        report_unless(reader, shadow, REPORT(DROP_DEFAULT, "default", name), "default");
    }
}

void lint_drop_not_null(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    KnownColumn *column = column_of(reader, table, command);
    if (!lint_is_new_column(reader->linter, column) && !reader_is_new(reader, table) &&
        (column->is_required || column->made_in == 0) &&
        !known_has_fact(table, (KnownFact){column, "IS NOT NULL"})) {
        report_unless(reader, column, REPORT(ALLOW_NULL, lint_column_name(reader->linter, column)),
                      "require");
    }
    column->is_required = false;
}

static void lose_default(PostgresLinter *reader, KnownColumn *column, const char *noun) {
    if (!lint_is_new_column(reader->linter, column) &&
        (column->has_default || column->is_computed || column->made_in == 0)) {
        report_unless(reader, column,
                      REPORT(DROP_DEFAULT, noun, lint_column_name(reader->linter, column)),
                      "default");
    }
    column->has_default = column->is_computed = false;
}

void lint_set_expression(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    if (!column_of(reader, table, command)->is_virtual && !reader_is_new(reader, table)) {
        REPORT(REWRITE, "SET EXPRESSION", reader_name(reader, table));
    }
}

/* A parser that is older than SET EXPRESSION is given SET DEFAULT in its place. */
static bool sets_expression(const PostgresLinter *reader, const char *name) {
    Arena *arena = reader_scratch(reader);
    for (SqlTokens words = words_of(arena, reader->sql); words.count > 0; words_take(&words, "?")) {
        SqlTokens rest = words;
        if (tokens_match(&words, "? set expression as") &&
            text_equal(words_take_name(arena, &rest), name)) {
            return true;
        }
    }
    return false;
}

void lint_set_default(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    KnownColumn *column = column_of(reader, table, command);
    json_object *value = json_get(command, "def");
    if (sets_expression(reader, column->name)) {
        lint_set_expression(reader, table, command);
    } else if (value == NULL || tree_is_null(value)) {
        lose_default(reader, column, "default");
    } else {
        const json_object *call = json_get(tree_without_casts(value), "FuncCall");
        if (text_equal(tree_name(json_get(call, "funcname")).name, "nextval")) {
            reader_start_counting(reader, column, reader_called_sequence(reader, call));
        }
        column->has_default = true;
        restore(reader, column, "default");
    }
}

void lint_drop_generation(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    KnownColumn *column = column_of(reader, table, command);
    bool is_identity = tree_is(command, "subtype", "AT_DropIdentity");
    if (is_identity && column->identity != NULL) {
        known_drop_relation(column->identity);
        column->identity = NULL;
    }
    lose_default(reader, column, is_identity ? "identity" : "expression");
}

void lint_add_identity(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    KnownColumn *column = column_of(reader, table, command);
    const json_object *identity = tree_unwrap(json_get(command, "def"));
    if (tree_is(identity, "generated_when", "a") && !lint_is_new_column(reader->linter, column)) {
        REPORT(GENERATED_ALWAYS, lint_column_name(reader->linter, column));
    }
    reader_start_counting(reader, column, reader_add_sequence(reader, column, identity));
}

void lint_set_identity(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const KnownColumn *column = column_of(reader, table, command);
    const json_object *options = tree_unwrap(json_get(command, "def"));
    const json_object *when = json_get(tree_option(options, "items", "generated"), "arg");
    const char *name = lint_column_name(reader->linter, column);
    if (lint_is_new_column(reader->linter, column)) {
        return;
    }
    if (json_get_integer(json_get(when, "Integer"), "ival", 0) == 'a') {
        REPORT(GENERATED_ALWAYS, name);
    }
    bool is_new = column->identity != NULL && reader_is_new(reader, column->identity);
    if (is_new && tree_option(options, "items", "restart") != NULL) {
        reader_read_position(reader, column->identity, options, "items");
    }
    if ((!is_new && tree_option(options, "items", "restart") != NULL) ||
        tree_option_is_on(reader_scratch(reader), tree_option(options, "items", "cycle"))) {
        REPORT(COUNTER_RESET, name);
    }
}

#include "migrate/plan/stale_names.h"

#include "base/text.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/function/function.h"
#include "migrate/kinds/trigger/trigger.h"
#include "migrate/statements/included.h"

#define ACCEPTANCE "still uses"

typedef struct {
    Context *context;
    Pairing *pairing;
    Arena *arena;
    /* The Change that takes each name away, if nothing else has it afterwards. */
    NameMap owners, routines;
    PointerMap columns; /* each table of the new schema, to a Map of such names */
    NameMap fired;     /* each trigger function's name, to the ObjectList of its triggers' tables */
    ChangeList values; /* of enums */
} Losses;

/* One object's SQL. */
typedef struct {
    const Losses *losses;
    const Object *user;
    Map variables; /* each name, to the text of its type */
    PointerMap reported;
    bool asks_for_its_table; /* a trigger function that may serve each table in its own way */
} Reading;

static void note_loss(Losses *losses, const Change *change) {
    const Object *old = change->from;
    Graph *graph = losses->pairing->new_graph;
    if (old->kind == &enum_value_kind &&
        object_find(change->pair->parent->to, old->kind, old->name.name) == NULL) {
        VECTOR_PUSH(losses->arena, losses->values, (Change *)change);
    }
    if (old->parent != NULL) {
        const Object *table = change->pair->parent->to;
        if (!object_is_column(old) || object_find_column(table, old->name.name) != NULL) {
            return;
        }
        table = graph_find(graph, LOOKUP_TYPE, table->name);
        Map *names = pointer_map_get(&losses->columns, table);
        if (names == NULL) {
            names = ARENA_NEW(losses->arena, Map);
            names->arena = losses->arena;
            pointer_map_put(&losses->columns, table, names);
        }
        map_put(names, old->name.name, change);
        return;
    }
    unsigned lookups = object_claim(old).lookups;
    Lookup lookup = (lookups & LOOKUP_ROUTINE) != 0 ? LOOKUP_ROUTINE
                    : (lookups & LOOKUP_TYPE) != 0  ? LOOKUP_TYPE
                                                    : LOOKUP_RELATION;
    if ((lookups & lookup) != 0 && graph_find(graph, lookup, old->name) == NULL) {
        name_map_put(lookup == LOOKUP_ROUTINE ? &losses->routines : &losses->owners, old->name,
                     change);
    }
}

static void note_triggers(Losses *losses) {
    OBJECTS_EACH(trigger, losses->pairing->to->triggers) {
        const QualifiedName callee = trigger_callee(losses->arena, trigger->call, NULL);
        ObjectList *tables = name_map_get(&losses->fired, callee);
        if (tables == NULL) {
            tables = ARENA_NEW(losses->arena, ObjectList);
            name_map_put(&losses->fired, callee, tables);
        }
        VECTOR_PUSH(losses->arena, *tables,
                    (Object *)graph_find(losses->pairing->new_graph, LOOKUP_TYPE, trigger->name));
    }
}

static void report(Reading *reading, const Change *change, const char *word) {
    Context *context = reading->losses->context;
    Arena *arena = context->arena;
    const Object *user = reading->user;
    if (change == NULL || pointer_map_get(&reading->reported, change) != NULL) {
        return;
    }
    pointer_map_put(&reading->reported, change, change);
    const Strings markers = included_markers(arena, user->span, ACCEPTANCE);
    VECTOR_EACH(marker, markers) {
        if (words_mention(*marker, word)) {
            return;
        }
    }
    Diagnostic *error = context_error(context, MIG051, statement_find_word(user->span, word),
                                      "the %s %s still uses \"%s\"", user->kind->noun,
                                      change_label(arena, user), word);
    error->detail =
        arena_format(arena, "It would fail after this change: %s.", change->description);
    error->hint = arena_format(arena,
                               "Bring it up to date in the same edit.\n"
                               "If the word means something else there, write `-- " ACCEPTANCE
                               " %s` above the statement.",
                               word);
}

/* A function in another namespace is likely to have that one on its search path. */
static QualifiedName resolve(const Reading *reading, Lookup lookup, QualifiedName name) {
    const Losses *losses = reading->losses;
    bool is_known =
        graph_find(losses->pairing->new_graph, lookup, name) != NULL ||
        name_map_get(lookup == LOOKUP_ROUTINE ? &losses->routines : &losses->owners, name) != NULL;
    return is_known || !text_equal(name.space, DEFAULT_NAMESPACE)
               ? name
               : (QualifiedName){reading->user->name.space, name.name};
}

static const Object *find_table(const Reading *reading, QualifiedName name) {
    return name.name != NULL ? graph_find(reading->losses->pairing->new_graph, LOOKUP_TYPE,
                                          resolve(reading, LOOKUP_TYPE, name))
                             : NULL;
}

static const Change *loss_in(const Reading *reading, const Object *table, const char *column) {
    const Map *names = table != NULL ? pointer_map_get(&reading->losses->columns, table) : NULL;
    return names != NULL ? map_get(names, column) : NULL;
}

/* A table whose columns are not known may have any. */
static const Change *loss_among(const Reading *reading, const ObjectList *tables,
                                const char *column, bool needs_only_one) {
    const Change *loss = NULL;
    OBJECTS_EACH(table, *tables) {
        const Change *own = loss_in(reading, table, column);
        if (own == NULL && needs_only_one &&
            (as_table(table) == NULL || object_find_column(table, column) != NULL)) {
            return NULL;
        }
        loss = own != NULL ? own : loss;
    }
    return loss;
}

static const Change *loss_of_qualified(const Reading *reading, const Fragment *sql,
                                       const Mention *column) {
    const char *qualifier = column->qualifier;
    const char *name = column->name.name;
    VECTOR_EACH(source, sql->mentions) {
        if (source->kind == MENTION_RELATION &&
            text_equal(source->qualifier != NULL ? source->qualifier : source->name.name,
                       qualifier)) {
            return loss_in(reading, find_table(reading, source->name), name);
        }
    }
    const char *type = map_get(&reading->variables, qualifier);
    if (type != NULL) {
        return loss_in(
            reading, find_table(reading, signature_type_name(reading->losses->arena, type)), name);
    }
    if (!text_equal(qualifier, "new") && !text_equal(qualifier, "old")) {
        return loss_in(reading, find_table(reading, (QualifiedName){DEFAULT_NAMESPACE, qualifier}),
                       name);
    }
    if (reading->user->kind->is_attached) {
        return loss_in(reading, find_table(reading, reading->user->name), name);
    }
    const ObjectList *tables = name_map_get(&reading->losses->fired, reading->user->name);
    return tables != NULL ? loss_among(reading, tables, name, reading->asks_for_its_table) : NULL;
}

static bool is_alias(Arena *arena, const char *sql, const char *name) {
    for (SqlTokens rest = words_of(arena, sql); rest.count > 0;) {
        if (!words_take(&rest, "as")) {
            words_take(&rest, "?");
        } else if (text_equal(words_take_name(arena, &rest), name)) {
            return true;
        }
    }
    return false;
}

static const Change *loss_of_column(const Reading *reading, const Fragment *sql,
                                    const ObjectList *in_sight, const Mention *column) {
    const char *name = column->name.name;
    if (column->table.name != NULL) {
        return loss_in(reading, find_table(reading, column->table), name);
    }
    if (column->qualifier != NULL) {
        return loss_of_qualified(reading, sql, column);
    }
    const Change *loss = loss_among(reading, in_sight, name, true);
    return loss != NULL && map_get(&reading->variables, name) == NULL &&
                   !is_alias(reading->losses->arena, sql->text, name)
               ? loss
               : NULL;
}

static bool has_column_of(const Object *table, const char *sql, QualifiedName type) {
    for (size_t index = 0; as_table(table) != NULL && index < as_table(table)->columns.count;
         index++) {
        const Column *column = as_table(table)->columns.items[index];
        if (qualified_equal(column->type.enumeration, type) && words_mention(sql, column->name)) {
            return true;
        }
    }
    return false;
}

/* A string is taken for an enum's value if its statement also has the enum's name, or a column or a
 * variable of that type. */
static bool deals_with(const Reading *reading, const Fragment *sql, const ObjectList *in_sight,
                       QualifiedName type) {
    const ObjectList *fired = name_map_get(&reading->losses->fired, reading->user->name);
    const ObjectList *const lists[] = {in_sight, fired != NULL ? fired : in_sight};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        OBJECTS_EACH(table, *lists[index]) {
            if (has_column_of(table, sql->text, type)) {
                return true;
            }
        }
    }
    const QualifiedNames words = statement_names_in(reading->losses->arena, sql->text);
    VECTOR_EACH(word, words) {
        const char *declared = map_get(&reading->variables, word->name);
        if (text_equal(word->name, type.name) ||
            (declared != NULL &&
             text_equal(signature_type_name(reading->losses->arena, declared).name, type.name))) {
            return true;
        }
    }
    return false;
}

static void check_value(Reading *reading, const Fragment *sql, const ObjectList *in_sight,
                        const char *literal) {
    OBJECTS_EACH(change, reading->losses->values) {
        if (text_equal(change->from->name.name, literal) &&
            deals_with(reading, sql, in_sight, change->pair->parent->to->name)) {
            report(reading, change, literal);
        }
    }
}

static void check_statement(Reading *reading, const char *text) {
    const Losses *losses = reading->losses;
    const Fragment *sql = fragment_guess(losses->arena, text);
    ObjectList in_sight = {0};
    if (reading->user->kind->is_attached) {
        VECTOR_PUSH(losses->arena, in_sight, (Object *)find_table(reading, reading->user->name));
    }
    VECTOR_EACH(mention, sql->mentions) {
        if (mention->kind == MENTION_RELATION &&
            map_get(&reading->variables, mention->name.name) == NULL) {
            VECTOR_PUSH(losses->arena, in_sight, (Object *)find_table(reading, mention->name));
        }
    }
    VECTOR_EACH(mention, sql->mentions) {
        QualifiedName name = mention->kind == MENTION_LITERAL
                                 ? fragment_relation_in_literal(losses->arena, text, mention)
                                 : mention->name;
        if (mention->kind == MENTION_LITERAL) {
            check_value(reading, sql, &in_sight, mention->name.name);
        }
        if (mention->kind == MENTION_COLUMN) {
            report(reading, loss_of_column(reading, sql, &in_sight, mention), name.name);
        } else if (mention->kind == MENTION_FUNCTION) {
            report(reading, name_map_get(&losses->routines, resolve(reading, LOOKUP_ROUTINE, name)),
                   name.name);
        } else if (name.name != NULL && map_get(&reading->variables, name.name) == NULL) {
            report(reading, name_map_get(&losses->owners, resolve(reading, LOOKUP_TYPE, name)),
                   name.name);
        }
    }
}

/* `total numeric := 0` and `item items%ROWTYPE`. */
static void note_variable(Reading *reading, Statement declaration) {
    Arena *arena = declaration.arena;
    const char *name = words_take_name(arena, &declaration.rest);
    statement_take(&declaration, "constant");
    Statement written = statement_until(&declaration, "%");
    bool is_column = statement_take(&declaration, "% type");
    const char *type =
        written.rest.count > 0 && !is_column ? signature_read_type(&written) : "text";
    const QualifiedName named = signature_type_name(arena, type);
    if (name != NULL) {
        map_put(&reading->variables, name, type);
    }
    if (named.name != NULL) {
        report(reading,
               name_map_get(&reading->losses->owners, resolve(reading, LOOKUP_TYPE, named)),
               named.name);
    }
}

/* A temporary table hides a table of its name, as a variable does. */
static void note_variables(Reading *reading, const char *sql) {
    Statement rest = statement_of(reading->losses->arena, sql);
    while (rest.rest.count > 0) {
        if (statement_take(&rest, "declare")) {
            Statement section = statement_until(&rest, "begin declare");
            const Statements declarations = statement_split(&section, ";");
            VECTOR_EACH(declaration, declarations) {
                note_variable(reading, *declaration);
            }
        } else if (statement_take(&rest, "temp table") ||
                   statement_take(&rest, "temporary table")) {
            statement_take(&rest, "if not exists");
            map_put(&reading->variables, statement_qualified(&rest).name, "text");
        } else {
            statement_take(&rest, "?");
        }
    }
}

static void check_sql(Reading *reading, const char *sql) {
    Statement whole = statement_of(reading->losses->arena, sql);
    const Statements statements = statement_split(&whole, ";");
    VECTOR_EACH(statement, statements) {
        check_statement(reading, statement_text(*statement));
    }
}

static void check_function(Reading *reading, const Function *function) {
    Arena *arena = reading->losses->arena;
    const Parameters lists[] = {signature_parameters(arena, function->parameters),
                                function_result_columns(arena, function->result)};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        VECTOR_EACH(parameter, lists[index]) {
            const QualifiedName type = signature_type_name(arena, parameter->type);
            report(reading, name_map_get(&reading->losses->owners, type), type.name);
            if (parameter->name != NULL) {
                map_put(&reading->variables, parameter->name, parameter->type);
            }
        }
    }
    if (function_has_sql_body(function)) {
        reading->asks_for_its_table = words_mention(function->body, "tg_table_name") ||
                                      words_mention(function->body, "tg_relname") ||
                                      words_mention(function->body, "tg_relid") ||
                                      words_mention(function->body, "tg_argv");
        note_variables(reading, function->body);
        check_sql(reading, function->body);
    }
}

/* Functions such as tsvector_update_trigger take the names of columns as strings. */
static void check_trigger(Reading *reading, const Trigger *trigger) {
    const Losses *losses = reading->losses;
    Strings arguments = {0};
    const QualifiedName callee = trigger_callee(losses->arena, trigger->call, &arguments);
    report(reading, name_map_get(&losses->routines, callee), callee.name);
    VECTOR_EACH(argument, arguments) {
        Statement literal = statement_of(losses->arena, *argument);
        const char *word = statement_value(&literal);
        report(reading, loss_in(reading, find_table(reading, trigger->name), word), word);
    }
}

static void check_object(const Losses *losses, const Object *object) {
    Reading reading = {
        losses, object, {.arena = losses->arena}, .reported = {.arena = losses->arena}};
    if (as_function(object) != NULL) {
        check_function(&reading, as_function(object));
        return;
    }
    if (as_trigger(object) != NULL) {
        check_trigger(&reading, as_trigger(object));
    }
    FIELDS_EACH(field, object->kind) {
        const char *sql =
            field->codec == &codec_sql ? *(const char **)field_value(object, field) : NULL;
        if (sql != NULL) {
            check_sql(&reading, sql);
        }
    }
}

void stale_names_check(Context *context, Pairing *pairing) {
    Arena *arena = arena_child(context->arena);
    Losses losses = {context,
                     pairing,
                     arena,
                     name_map(arena),
                     name_map(arena),
                     {.arena = arena},
                     .fired = name_map(arena)};
    OBJECTS_EACH(change, pairing->changes) {
        if ((change->verb == VERB_DROP || change->verb == VERB_RENAME ||
             change->verb == VERB_ARCHIVE) &&
            !change->from->is_generated) {
            note_loss(&losses, change);
        }
    }
    if (losses.owners.spaces.used + losses.routines.spaces.used + losses.columns.used +
            losses.values.count >
        0) {
        note_triggers(&losses);
        SCHEMA_EACH(object, pairing->to) {
            if (object->kind->statement != NULL && object->span.source != NULL &&
                !object->is_generated) {
                check_object(&losses, object);
            }
        }
    }
    arena_free(arena);
}

/* The types, values and numbers in the declarations of fields, domains, attributes and sequences.
 */
#include "migrate/build/types.h"

#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/value.h"
#include "migrate/kinds/enum/enum.h"
#include "migrate/kinds/lookup_row/lookup_row.h"

static const ColumnType plain_types[] = {
    [DDL_TYPE_TEXT] = {.kind = TYPE_VARCHAR, .size = 255},
    [DDL_TYPE_LONG_TEXT] = {.kind = TYPE_TEXT},
    [DDL_TYPE_SMALL_NUMBER] = {.kind = TYPE_SMALLINT},
    [DDL_TYPE_NUMBER] = {.kind = TYPE_INTEGER},
    [DDL_TYPE_BIG_NUMBER] = {.kind = TYPE_BIGINT},
    [DDL_TYPE_DECIMAL] = {.kind = TYPE_DECIMAL, .size = 10, .scale = 2},
    [DDL_TYPE_FLOAT] = {.kind = TYPE_DOUBLE},
    [DDL_TYPE_REAL] = {.kind = TYPE_REAL},
    [DDL_TYPE_BOOLEAN] = {.kind = TYPE_BOOLEAN},
    [DDL_TYPE_TIMESTAMP] = {.kind = TYPE_TIMESTAMPTZ},
    [DDL_TYPE_LOCAL_TIMESTAMP] = {.kind = TYPE_TIMESTAMP},
    [DDL_TYPE_DATE] = {.kind = TYPE_DATE},
    [DDL_TYPE_TIME] = {.kind = TYPE_TIME},
    [DDL_TYPE_DURATION] = {.kind = TYPE_INTERVAL},
    [DDL_TYPE_JSON] = {.kind = TYPE_JSONB},
    [DDL_TYPE_UUID] = {.kind = TYPE_UUID},
    [DDL_TYPE_BINARY] = {.kind = TYPE_BYTEA},
    [DDL_TYPE_DECLARED] = {.kind = TYPE_INTEGER}, /* a lookup's id */
};

static void check_raw_type(Builder *builder, QualifiedName name, Span span) {
    static const char *const serials[] = {"serial",  "bigserial", "smallserial",
                                          "serial2", "serial4",   "serial8"};
    static const struct {
        const char *type;
        const char *extension;
    } extension_types[] = {{"citext", "citext"},    {"hstore", "hstore"}, {"ltree", "ltree"},
                           {"cube", "cube"},        {"vector", "vector"}, {"geometry", "postgis"},
                           {"geography", "postgis"}};
    if (!text_equal(name.space, DEFAULT_NAMESPACE))
        return;
    for (size_t i = 0; i < COUNT_OF(serials); i++)
        if (text_equal(name.name, serials[i]))
            context_error(builder->context, SCHEMA004, span, "%s is not a type", name.name)->hint =
                "Write a number type and add: auto increment.";
    for (size_t i = 0; i < COUNT_OF(extension_types); i++) {
        const char *extension = extension_types[i].extension;
        if (text_equal(name.name, extension_types[i].type) &&
            schema_find(&builder->index, &extension_kind,
                        (QualifiedName){DEFAULT_NAMESPACE, extension}) == NULL)
            context_warning(builder->context, SCHEMA013, span,
                            "the type %s needs the extension %s, which is not listed", name.name,
                            extension)
                ->hint = "List it under \"Extensions:\", unless every database has it already.";
    }
}

static ColumnType written_type(Builder *builder, DdlText sql) {
    const Fragment *fragment = fragment_check(builder->context, FRAGMENT_TYPE, sql.text, sql.span);
    if (fragment == NULL)
        return (ColumnType){.kind = TYPE_RAW, .sql = sql.text};
    ColumnType type = type_from_written(&fragment->type);
    if (type.kind != TYPE_RAW || fragment->types.count == 0)
        return type;
    QualifiedName name = fragment->types.items[0];
    if (schema_enumeration(&builder->index, name) != NULL)
        return (ColumnType){.kind = TYPE_ENUM, .enumeration = name, .is_array = type.is_array};
    if (builder_find(builder, LOOKUP_TYPE, name) == NULL)
        check_raw_type(builder, name, sql.span);
    return type;
}

ColumnType builder_type(Builder *builder, const DdlType *declared) {
    ColumnType type;
    if (declared->kind == DDL_TYPE_SQL)
        type = written_type(builder, declared->sql);
    else if (declared->kind == DDL_TYPE_DECLARED && declared->declared->kind == DECLARED_ENUM)
        type = (ColumnType){.kind = TYPE_ENUM, .enumeration = declaration_name(declared->declared)};
    else if (declared->kind == DDL_TYPE_DECLARED && declared->declared->kind != DECLARED_LOOKUP)
        type = type_named(builder->arena, declaration_name(declared->declared));
    else
        type = plain_types[declared->kind];
    if (declared->size > 0) {
        type.size = declared->size;
        type.scale = declared->scale;
    }
    type.is_array = type.is_array || declared->is_list;
    return type;
}

/* The lookup whose ids the member's column holds, or NULL. */
static const Table *lookup_of(const Builder *builder, const DdlMember *member) {
    const DdlDeclaration *target = member->is_relation ? member->target : member->type.declared;
    return target != NULL && target->kind == DECLARED_LOOKUP ? builder_table(builder, target)
                                                             : NULL;
}

static const char *resolve_row(Builder *builder, const Table *lookup, Value *value) {
    OBJECTS_EACH(row, lookup->rows) {
        const char *id = arena_format(builder->arena, "%d", row->id);
        if (text_equal(value->text, value->kind == VALUE_NUMBER ? id : row->name)) {
            *value = (Value){VALUE_NUMBER, id};
            return NULL;
        }
    }
    return arena_format(builder->arena, "The lookup %s has no such row.", lookup->model);
}

/* The kind follows the column, so that `default 5` on text is written as a string. */
static ValueKind kind_for(const ColumnType *type, Value value) {
    bool is_constant =
        value.kind == VALUE_STRING || value.kind == VALUE_NUMBER || value.kind == VALUE_BOOLEAN;
    if (!is_constant)
        return value.kind;
    TypeFamily family = type_info(type->kind)->family;
    bool takes_strings = family == FAMILY_TEXT || family == FAMILY_OTHER;
    return takes_strings ? VALUE_STRING : value.kind;
}

/* These two phrases stand for SQL, spelled as the server prints it. A timestamp with a time zone is
 * the same moment in every zone. */
static Value phrase_value(Builder *builder, const DdlValue *written, const Object *typed,
                          const ColumnType *type) {
    bool is_next = written->kind == DDL_VALUE_NEXT;
    TypeFamily family = type_info(type->kind)->family;
    bool fits =
        !type->is_array &&
        (type->kind == TYPE_RAW ||
         (is_next ? conversion_is_number(type) || family == FAMILY_TEXT : family == FAMILY_MOMENT));
    if (!fits)
        context_error(builder->context, SCHEMA007, written->span,
                      "this value does not fit \"%s\", a %s", typed->name.name,
                      type_display(builder->arena, typed_type(typed)))
            ->hint = is_next ? "Only a number or text can hold the next number of a sequence."
                             : "Only a timestamp, a date or a time can hold now.";
    if (!is_next)
        return type->kind == TYPE_TIMESTAMPTZ ? (Value){VALUE_NOW, NULL}
                                              : (Value){VALUE_SQL, VALUE_NOW_IN_UTC};
    const char *name = type_spell_name(builder->arena, declaration_name(written->sequence));
    return (Value){VALUE_SQL, arena_format(builder->arena, "nextval(%s::regclass)",
                                           quote_literal(builder->arena, name))};
}

Value builder_value(Builder *builder, const DdlMember *member, const Object *typed,
                    SqlPlace place) {
    static const ValueKind value_kinds[] = {
        [DDL_VALUE_STRING] = VALUE_STRING,   [DDL_VALUE_NUMBER] = VALUE_NUMBER,
        [DDL_VALUE_BOOLEAN] = VALUE_BOOLEAN, [DDL_VALUE_NOW] = VALUE_NOW,
        [DDL_VALUE_NAME] = VALUE_STRING,     [DDL_VALUE_RANDOM_UUID] = VALUE_RANDOM_UUID,
        [DDL_VALUE_SQL] = VALUE_SQL,
    };
    const DdlValue *written =
        place == PLACE_DEFAULT ? &member->default_value : &member->filled_with;
    const ColumnType type = type_underlying(builder->scratch, &builder->index, *typed_type(typed));
    if (written->kind == DDL_VALUE_NOW_IN_UTC || written->kind == DDL_VALUE_NEXT)
        return phrase_value(builder, written, typed, &type);
    Value value = {value_kinds[written->kind], written->text};
    if (value.kind == VALUE_NONE)
        return (Value){0};
    if (value.kind == VALUE_SQL) {
        const Fragment *sql =
            builder_sql(builder, place, (DdlText){value.text, written->span}, NULL);
        return sql == NULL ? value : (Value){VALUE_SQL, sql->text};
    }
    const Table *lookup = type.is_array ? NULL : lookup_of(builder, member);
    const char *misfit = lookup != NULL
                             ? resolve_row(builder, lookup, &value)
                             : value_misfit(builder->arena, &builder->index, &type, value);
    if (misfit != NULL) {
        /* A fill value that has acted may stay in the file while its field changes. */
        Diagnostic *(*report)(Context *, Code, Span, const char *, ...) =
            place == PLACE_DEFAULT ? context_error : context_warning;
        report(builder->context, SCHEMA007, written->span, "this value does not fit \"%s\", a %s",
               typed->name.name, type_display(builder->arena, typed_type(typed)))
            ->hint = misfit;
    }
    if (value.kind == VALUE_NOW || value.kind == VALUE_RANDOM_UUID)
        value.text = NULL;
    return (Value){kind_for(&type, value), value.text};
}

void builder_check_collation(Builder *builder, const DdlMember *member, const Object *typed) {
    const ColumnType type = type_underlying(builder->scratch, &builder->index, *typed_type(typed));
    const char *collation = member->collation.text;
    bool is_row =
        schema_find(&builder->index, &composite_kind, type_name(builder->scratch, &type)) != NULL;
    if (collation != NULL && type_info(type.kind)->family != FAMILY_TEXT &&
        (type.kind != TYPE_RAW || is_row))
        context_error(builder->context, SCHEMA008, member->collation.span,
                      "\"%s\" is not text, so it has no collation", typed->name.name)
            ->hint = "Remove \"collated as\".";
    if (text_equal(collation, "") || text_equal(member->collation_schema.text, ""))
        context_error(builder->context, SCHEMA008, member->collation.span,
                      "\"%s\" has an empty collation name", typed->name.name)
            ->hint = "Name a collation, such as \"C\".";
}

static WholeNumber number_in(DdlNumber written) {
    return (WholeNumber){written.is_set, written.value};
}

static Span first_written(DdlNumber first, DdlNumber second, Span otherwise) {
    return first.is_set ? first.span : second.is_set ? second.span : otherwise;
}

Counting builder_counting(Builder *builder, const DdlCounting *written, TypeKind type) {
    const Counting counting = {number_in(written->start), number_in(written->step),
                               number_in(written->least), number_in(written->most),
                               number_in(written->cache), written->is_cycling};
    const Counting full = counting_complete(counting, type);
    long long largest = counting_largest(type);
    long long least = full.least.value;
    long long most = full.most.value;
    Context *context = builder->context;
    if (full.step.value == 0) {
        context_error(context, SCHEMA019, written->step.span, "a sequence cannot count by 0")
            ->hint = "Count by a positive number, or by a negative one to count down.";
    } else if (least < -largest - 1 || least > largest || most > largest || most < -largest - 1) {
        bool is_least = least < -largest - 1 || least > largest;
        context_error(context, SCHEMA019, (is_least ? written->least : written->most).span,
                      "%lld does not fit a %s", is_least ? least : most, type_info(type)->name)
            ->hint = arena_format(builder->arena, "It holds whole numbers from %lld to %lld.",
                                  -largest - 1, largest);
    } else if (least >= most) {
        context_error(context, SCHEMA019,
                      first_written(written->least, written->most, written->span),
                      "the least number, %lld, is not below the greatest, %lld", least, most)
            ->hint = "Write both: between LEAST and GREATEST.";
    } else if (full.start.value < least || full.start.value > most) {
        context_error(context, SCHEMA019, written->start.span,
                      "the sequence starts at %lld, outside its range of %lld to %lld",
                      full.start.value, least, most)
            ->hint =
            "Start inside the range, or set it with \"at least\", \"at most\" or \"between\".";
    }
    return counting_reduce(counting, type);
}

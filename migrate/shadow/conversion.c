/* How a shadow gets its values. The batches, the trigger and the check all use one expression.
 *
 * Unless that is a plain cast it calls a function, which holds the settings of the migration. The
 * application's sessions have their own: with another time zone, or without the schema of an
 * extension on their path, they would convert a value differently or not at all. */
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/shadow/shadow.h"
#include "migrate/sql/words.h"
#include "migrate/steps/blocks.h"

/* PostgreSQL's own functions that people convert with, and whose results follow from their
 * arguments and those settings. A function that is missing here only costs a check. */
static const char steady_functions[] =
    "abs array_to_json array_to_string ascii btrim cardinality ceil ceiling char_length chr concat "
    "concat_ws convert_from convert_to date_part date_trunc decode div encode extract floor format "
    "initcap json_build_array json_build_object jsonb_build_array jsonb_build_object left length "
    "lower lpad ltrim make_date make_interval make_timestamp md5 mod overlay position power "
    "regexp_replace regexp_split_to_array repeat replace reverse right round rpad rtrim sha256 "
    "sign "
    "split_part sqrt string_to_array strpos substr substring timezone to_char to_date to_hex "
    "to_json "
    "to_jsonb to_number to_timestamp translate trunc upper";

static const char *const changing_words[] = {"current_date", "current_time",   "current_timestamp",
                                             "localtime",    "localtimestamp", "now",
                                             "today",        "tomorrow",       "yesterday",
                                             "current_user", "session_user",   "current_role",
                                             "user"};

bool shadow_is_steady(const Fragment *fragment) {
    bool is_known = !fragment->is_guessed;
    VECTOR_EACH(mention, fragment->mentions) {
        is_known &= mention->kind != MENTION_FUNCTION ||
                    (words_start_with(mention->name.name, steady_functions) &&
                     (text_equal(mention->name.space, DEFAULT_NAMESPACE) ||
                      text_equal(mention->name.space, "pg_catalog")));
    }
    for (size_t index = 0; index < COUNT_OF(changing_words); index++) {
        is_known &= !words_mention(fragment->text, changing_words[index]);
    }
    return is_known;
}

static ConversionSettings settings_of(Arena *arena, const Change *change) {
    ConversionSettings settings = {0};
    if (column_conversion(change) == NULL) {
        convert_add_settings(arena, &old_column(change)->type, &new_column(change)->type,
                             &settings);
    }
    return settings;
}

void shadow_choose_way(Arena *arena, Shadow *shadow) {
    const Change *change = shadow->change;
    if (column_conversion(change) != NULL) {
        const Fragment *fragment =
            fragment_read(arena, FRAGMENT_EXPRESSION, column_conversion(change));
        shadow->way = shadow_is_steady(fragment) ? SHADOW_STEADY : SHADOW_UNSTEADY;
        shadow->sources = fragment->columns;
        return;
    }
    bool is_sure =
        (change->hazards & HAZARD_NARROWING) == 0 && settings_of(arena, change).count == 0;
    shadow->way = is_sure ? SHADOW_CAST : SHADOW_CHECKED;
    VECTOR_PUSH(arena, shadow->sources, change->to->name.name);
}

static const char *function_name(Writer *writer, const Shadow *shadow) {
    return quote_qualified(writer->arena, shadow->label.space,
                           gentle_shadow_name(writer->arena, SQL("%s:%s", shadow->label.name,
                                                                 shadow->is_undo ? "old" : "new")));
}

const Column *shadow_source(const Shadow *shadow, const char *name) {
    return as_column(pair_new_member(shadow->change->pair->parent, &column_kind, name)->from);
}

const char *shadow_convert(Writer *writer, const Shadow *shadow, const Strings *values) {
    const char *arguments = strings_join(writer->arena, values, ", ");
    if (shadow->way != SHADOW_CAST) {
        return SQL("%s(%s)", function_name(writer, shadow), arguments);
    }
    return column_convert(writer, shadow->change, arguments, &(ListConverters){0}).expression;
}

const char *shadow_value(Writer *writer, const Shadow *shadow) {
    Strings values = {0};
    VECTOR_EACH(name, shadow->sources) {
        VECTOR_PUSH(writer->arena, values, NAME(shadow_source(shadow, *name)->name));
    }
    return shadow_convert(writer, shadow, &values);
}

/* Some types have no equality, and two texts of different collations cannot be compared. */
const char *shadow_sameness(Writer *writer, const Shadow *shadow, const char *left,
                            const char *right) {
    const Change *change = shadow->change;
    bool has_equality =
        new_column(change)->type.kind != TYPE_RAW && old_column(change)->type.kind != TYPE_RAW &&
        new_column(change)->collation == NULL && old_column(change)->collation == NULL;
    return has_equality ? SQL("%s IS NOT DISTINCT FROM %s", left, right)
                        : SQL("record_image_eq(ROW(%s), ROW(%s))", left, right);
}

/* A row whose attributes are all null IS NULL too. */
const char *shadow_has_value(Writer *writer, const Column *column, const char *name) {
    return SQL("%s IS %s NULL", NAME(name),
               column->type.kind == TYPE_RAW ? "DISTINCT FROM" : "NOT");
}

const char *shadow_lack(Writer *writer, const Shadow *shadow) {
    const Column *from = old_column(shadow->change);
    const char *is_empty = SQL("%s IS NULL", NAME(shadow->name));
    return column_conversion(shadow->change) != NULL || column_has_no_nulls(from)
               ? is_empty
               : SQL("%s AND %s", is_empty, shadow_has_value(writer, from, from->name));
}

/* After `converted by` the old column holds the values from before it, which are worth more than
 * any that could be worked out again. So there it only has to have a value, unless it never had. */
const char *shadow_agreement(Writer *writer, const Shadow *shadow) {
    const Column *from = old_column(shadow->change);
    const Shadow *other = shadow->other;
    if (!shadow->is_undo || other == NULL || column_conversion(other->change) == NULL) {
        return shadow->way == SHADOW_UNSTEADY ? NULL
                                              : shadow_sameness(writer, shadow, NAME(shadow->name),
                                                                shadow_value(writer, shadow));
    }
    const char *again = other->way == SHADOW_STEADY ? shadow_round_trip(writer, shadow, "") : NULL;
    return SQL("(%s OR %s IS NULL%s%s)",
               shadow_has_value(writer, new_column(shadow->change), shadow->name), NAME(from->name),
               again != NULL ? SQL(" OR %s", again) : "",
               shadow->way == SHADOW_STEADY ? SQL(" OR %s IS NULL", shadow_value(writer, shadow))
                                            : "");
}

const char *shadow_round_trip(Writer *writer, const Shadow *shadow, const char *row) {
    const Shadow *other = shadow->other;
    const Pairing *pairing = writer->transition->pairing;
    Strings values = {0};
    VECTOR_EACH(name, other->sources) {
        const Pair *source = pair_old_member(shadow->change->pair->parent, &column_kind, *name);
        bool is_own = text_equal(*name, shadow->change->from->name.name);
        if (!is_own && column_is_retyped(pairing, source)) {
            return NULL;
        }
        VECTOR_PUSH(writer->arena, values, SQL("%s%s", row, NAME(is_own ? shadow->name : *name)));
    }
    return shadow_sameness(writer, shadow, SQL("%s%s", row, NAME(shadow->change->from->name.name)),
                           shadow_convert(writer, other, &values));
}

/* The columns are parameters here, so `items.cost` has to become `cost`. */
static const char *without_qualifiers(Arena *arena, const char *sql) {
    Buffer bare = {.arena = arena};
    size_t done = 0;
    const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && mention->qualifier != NULL) {
            buffer_format(&bare, "%.*s", (int)(mention->qualifier_start - done), sql + done);
            done = mention->start;
        }
    }
    buffer_append(&bare, sql + done);
    return buffer_text(&bare);
}

static const char *type_of(Writer *writer, const Column *column) {
    const Column written = column_as_written(writer, column);
    return postgres_type(writer->arena, &written.type);
}

/* Stops the block that it ends if the condition holds, or cannot be worked out. `rest` follows. */
static const char *refusal(Writer *writer, const Shadow *shadow, const char *condition,
                           const char *rest) {
    const Change *change = shadow->change;
    return SQL("  IF %s THEN\n"
               "    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';\n"
               "  END IF;\n%s"
               "EXCEPTION WHEN data_exception THEN\n"
               "  RAISE data_exception USING MESSAGE = %s,\n    DETAIL = SQLERRM, HINT = %s;\n",
               condition, rest,
               LITERAL(SQL("%s holds a value that %s cannot keep unchanged",
                           change_label(writer->arena, change->from),
                           type_display(writer->arena, &new_column(change)->type))),
               LITERAL(shadow->is_undo
                           ? "Change those values, then roll back again."
                           : "Change those values first, or say how with `converted by`."));
}

static const char *checked_body(Writer *writer, const Shadow *shadow) {
    const Change *change = shadow->change;
    const Conversion conversion =
        column_convert(writer, change, NAME(change->to->name.name), &(ListConverters){0});
    const char *result = SQL("  RETURN %s;\n", conversion.expression);
    return SQL("BEGIN\n%sEND\n", (change->hazards & HAZARD_NARROWING) != 0
                                     ? refusal(writer, shadow, conversion.loss, result)
                                     : result);
}

static void write_settings(Writer *writer, const Shadow *shadow, bool is_pinned) {
    const ConversionSettings settings = settings_of(writer->arena, shadow->change);
    VECTOR_EACH(setting, settings) {
        EMIT("SET LOCAL %s %s;", (*setting)->name,
             is_pinned ? SQL("= %s", (*setting)->value) : "TO DEFAULT");
    }
}

/* Rows that row security hides are left to the batches, which see them. */
void shadow_write_value_check(Writer *writer, const Shadow *shadow) {
    const Change *change = shadow->change;
    const Column *from = old_column(change);
    const char *table = QUALIFIED(from->parent->name);
    if (shadow->way != SHADOW_CHECKED || (change->hazards & HAZARD_NARROWING) == 0) {
        return;
    }
    const char *loss = column_convert(writer, change, NAME(from->name), &(ListConverters){0}).loss;
    EMIT("/* Every value of %s has to fit. This keeps nobody waiting. */",
         quote_comment(writer->arena, change_label(writer->arena, change->from)));
    write_settings(writer, shadow, true);
    blocks_write_helper(writer, "#variable_conflict use_column\n",
                        SQL("  IF row_security_active(%s) THEN RETURN; END IF;\n%s", LITERAL(table),
                            refusal(writer, shadow,
                                    SQL("EXISTS (SELECT FROM %s WHERE %s AND (%s))", table,
                                        shadow_has_value(writer, from, from->name), loss),
                                    "")));
    write_settings(writer, shadow, false);
}

/* The variable gives the result the column's length or scale, as storing it would. */
static const char *user_body(Writer *writer, const Shadow *shadow) {
    const char *sql =
        without_qualifiers(writer->arena, writer_user_sql(writer, FRAGMENT_EXPRESSION,
                                                          column_conversion(shadow->change)));
    return SQL("DECLARE\n  %s %s := (%s);\nBEGIN\n  RETURN %s;\nEND\n", NAME(shadow->name),
               type_of(writer, new_column(shadow->change)), sql, NAME(shadow->name));
}

/* A check calls the function as the application's role, so there it brings its owner's rights. It
 * has none of the user's functions in it then. */
void shadow_write_function(Writer *writer, const Shadow *shadow) {
    if (shadow->way == SHADOW_CAST) {
        return;
    }
    const char *name = function_name(writer, shadow);
    const char *body = (shadow->way == SHADOW_CHECKED ? checked_body : user_body)(writer, shadow);
    const char *tag = quote_dollar_tag(writer->arena, body);
    Strings parameters = {0};
    VECTOR_EACH(source, shadow->sources) {
        VECTOR_PUSH(writer->arena, parameters,
                    SQL("%s %s", NAME(*source), type_of(writer, shadow_source(shadow, *source))));
    }
    write_settings(writer, shadow, true);
    const char *settings = gentle_write_user_settings(writer);
    EMIT("CREATE OR REPLACE FUNCTION %s(%s) RETURNS %s\n  LANGUAGE plpgsql%s%s%s AS %s\n%s%s;",
         name, strings_join(writer->arena, &parameters, ", "),
         type_of(writer, new_column(shadow->change)),
         shadow->way == SHADOW_CHECKED ? " STRICT" : "",
         shadow->way != SHADOW_UNSTEADY ? " SECURITY DEFINER" : "", settings, tag, body, tag);
    if (shadow->way != SHADOW_UNSTEADY) {
        EMIT("GRANT EXECUTE ON FUNCTION %s TO PUBLIC;", name);
    }
    write_settings(writer, shadow, false);
}

void shadow_write_function_drop(Writer *writer, const Shadow *shadow) {
    if (shadow != NULL && shadow->way != SHADOW_CAST) {
        EMIT("DROP FUNCTION IF EXISTS %s;", function_name(writer, shadow));
    }
}

#include "migrate/kinds/storage/options.h"

#include "migrate/sql/words.h"

#define DIGITS "0123456789"
#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyz_" DIGITS

static bool consists_of(const char *text, const char *characters) {
    return *text != '\0' && text[strspn(text, characters)] == '\0';
}

static const char *take_option_name(Arena *arena, SqlTokens *rest) {
    const char *name = words_take_name(arena, rest);
    if (name != NULL && words_take(rest, ".")) {
        const char *second = words_take_name(arena, rest);
        name = second != NULL ? arena_format(arena, "%s.%s", name, second) : NULL;
    }
    return name != NULL && consists_of(name, WORD_LETTERS ".") ? name : NULL;
}

/* A number such as -0.5 is several tokens. */
static const char *take_value(Arena *arena, SqlTokens *rest) {
    Buffer value = {.arena = arena};
    const SqlToken *first = rest->items;
    if (rest->count > 0 && first->kind == SQL_TOKEN_QUOTED && strchr("'\"", *first->text) != NULL) {
        for (size_t at = 1; at + 1 < first->length; at += first->text[at] == *first->text ? 2 : 1) {
            buffer_append_char(&value, first->text[at]);
        }
        words_take(rest, "?");
        return buffer_text(&value);
    }
    for (const char *end = NULL;
         rest->count > 0 && !tokens_match(rest, ",") && (end == NULL || end == rest->items->text);
         words_take(rest, "?")) {
        buffer_append_bytes(&value, rest->items->text, rest->items->length);
        end = rest->items->text + rest->items->length;
    }
    const char *text = text_lower(arena, buffer_text(&value));
    return consists_of(text, WORD_LETTERS ".+-") ? text : NULL;
}

Options options_read(Arena *arena, const char *text) {
    Options options = {0};
    SqlTokens rest = words_of(arena, text != NULL ? text : "");
    do {
        Option option = {take_option_name(arena, &rest), "true"};
        if (words_take(&rest, "=")) {
            option.value = take_value(arena, &rest);
        }
        if (option.name == NULL || option.value == NULL ||
            options_value(&options, option.name) != NULL) {
            return (Options){0};
        }
        VECTOR_PUSH(arena, options, option);
    } while (words_take(&rest, ","));
    return rest.count == 0 ? options : (Options){0};
}

/* The server stores a bare number as it reads it, so 070 would become 70. */
static bool can_stand_bare(const char *value) {
    const char *number = value + (*value == '-');
    bool is_number = consists_of(number, DIGITS ".") && strchr(DIGITS, *number) != NULL &&
                     strchr(number, '.') == strrchr(number, '.') &&
                     (*number != '0' || strspn(number, DIGITS) == 1);
    return is_number || (consists_of(value, WORD_LETTERS) &&
                         words_start_with(value, "true false on off auto local cascaded"));
}

const char *options_text(Arena *arena, const Options *options) {
    Strings parts = {0};
    VECTOR_EACH(option, *options) {
        VECTOR_PUSH(arena, parts,
                    arena_format(arena, "%s = %s", option->name,
                                 can_stand_bare(option->value)
                                     ? option->value
                                     : quote_literal(arena, option->value)));
    }
    return parts.count > 0 ? strings_join(arena, &parts, ", ") : NULL;
}

const char *options_spell(Context *context, const char *text, Span span) {
    Options options = options_read(context->arena, text);
    if (text != NULL && options.count == 0) {
        context_error(context, SCHEMA002, span, "this SQL is not a list of storage parameters")
            ->hint = "Write each once, without brackets: `fillfactor = 70, vacuum_truncate = off`.";
    }
    return options_text(context->arena, &options);
}

const char *options_value(const Options *options, const char *name) {
    VECTOR_EACH(option, *options) {
        if (text_equal(option->name, name)) {
            return option->value;
        }
    }
    return NULL;
}

Strings options_differences(Arena *arena, const char *from, const char *to) {
    Strings names = {0};
    if (text_equal(from, to)) {
        return names;
    }
    const Options old = options_read(arena, from);
    const Options wanted = options_read(arena, to);
    VECTOR_EACH(option, old) {
        if (!text_equal(option->value, options_value(&wanted, option->name))) {
            VECTOR_PUSH(arena, names, option->name);
        }
    }
    VECTOR_EACH(option, wanted) {
        if (options_value(&old, option->name) == NULL) {
            VECTOR_PUSH(arena, names, option->name);
        }
    }
    return names;
}

/* All are set again, also those that stay the same, since that puts them in the declared order. */
void options_write_change(Writer *writer, const char *target, const char *from, const char *to) {
    const Options old = options_read(writer->arena, from);
    const Options wanted = options_read(writer->arena, to);
    Strings gone = {0};
    VECTOR_EACH(option, old) {
        if (options_value(&wanted, option->name) == NULL) {
            VECTOR_PUSH(writer->arena, gone, option->name);
        }
    }
    if (gone.count > 0) {
        EMIT("ALTER %s RESET (%s);", target, strings_join(writer->arena, &gone, ", "));
    }
    if (wanted.count > 0) {
        EMIT("ALTER %s SET (%s);", target, options_text(writer->arena, &wanted));
    }
}

const char *options_is_undeclared(Writer *writer, const char *from, const char *to) {
    const Options sides[] = {options_read(writer->arena, from), options_read(writer->arena, to)};
    Strings names = {0};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        VECTOR_EACH(option, sides[side]) {
            if (side == 0 || options_value(sides, option->name) == NULL) {
                VECTOR_PUSH(writer->arena, names, LITERAL(option->name));
            }
        }
    }
    return names.count == 0 ? ""
                            : SQL("split_part(setting, '=', 1) NOT IN (%s)",
                                  strings_join(writer->arena, &names, ", "));
}

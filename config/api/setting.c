#include "config/api/setting.h"

#include "base/text.h"
#include "config/value.h"

#include <math.h>
#include <string.h>

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

bool setting_is_token(const char *text) {
    return *text != '\0' && text[strspn(text, ALPHANUMERIC "-_.*")] == '\0';
}

static bool is_origin(const char *text) {
    const char *host = strstr(text, "://");
    if (host == NULL) {
        return text_equal(text, "*") || text_equal(text, "null");
    }
    host += strlen("://");
    return text + strspn(text, ALPHANUMERIC "+-.:") + strlen("//") == host && *host != '\0' &&
           host[strspn(host, ALPHANUMERIC "-_.:*[]")] == '\0';
}

static const char *read_choice(Context *context, Name value, const char *text,
                               const char *const *choices) {
    Strings known = {0};
    for (; *choices != NULL; choices++) {
        VECTOR_PUSH(context->arena, known, *choices);
    }
    if (!strings_contain(&known, text)) {
        Diagnostic *error =
            context_error(context, PARSE071, value.span, "`%s` is not known here", value.text);
        context_suggest(context, error, text, &known,
                        arena_format(context->arena, "Choose from %s.",
                                     strings_join(context->arena, &known, ", ")));
    }
    return text;
}

static const char *read_element(Context *context, ApiValueKind kind, Name value) {
    static const char *const methods[] = {"GET",  "POST",    "PUT", "PATCH", "DELETE",
                                          "HEAD", "OPTIONS", "*",   NULL};
    static const char *const formats[] = {"gzip", "deflate", "br", "brotli", "zstd", NULL};
    if (kind == API_METHODS) {
        return read_choice(context, value, text_upper(context->arena, value.text), methods);
    }
    if (kind == API_FORMATS) {
        return read_choice(context, value, text_lower(context->arena, value.text), formats);
    }
    if (kind == API_ORIGINS) {
        char *origin = text_lower(context->arena, value.text);
        if (text_ends_with(origin, "/")) {
            origin[strlen(origin) - 1] = '\0';
        }
        if (!is_origin(origin)) {
            context_error(context, PARSE071, value.span, "this is not an origin")->hint =
                "Give a scheme and a host, such as https://example.com, or `*`.";
        }
        return origin;
    }
    if (kind != API_TEXT && !setting_is_token(value.text)) {
        context_error(context, PARSE071, value.span, "this is not the name of a header")->hint =
            "A name holds letters, digits and hyphens. Put commas between names.";
    }
    return value.text;
}

static int64_t read_bytes(Context *context, const ApiLine *line, Span span) {
    static const char *const units[][4] = {{"b", "byte", "bytes", "b"},
                                           {"kb", "kilobyte", "kilobytes", "kib"},
                                           {"mb", "megabyte", "megabytes", "mib"},
                                           {"gb", "gigabyte", "gigabytes", "gib"}};
    const char *unit = text_lower(context->arena, line->name.text);
    for (size_t power = 0; power < COUNT_OF(units); power++) {
        double bytes = ldexp(strtod(line->text, NULL), 10 * (int)power);
        for (size_t index = 0; index < COUNT_OF(units[power]); index++) {
            if (text_equal(unit, units[power][index]) && bytes >= 0 && bytes < ldexp(1, 53)) {
                return (int64_t)bytes;
            }
        }
    }
    context_error(context, PARSE071, span, "`%s %s` is not a size", line->text, line->name.text)
        ->hint = "Give a number of bytes, kilobytes, megabytes or gigabytes.";
    return 0;
}

/* A setting for all models may name a field that only some of them have. */
static const char *read_field(Context *context, const Names *names, const NamedModel *model,
                              Name name) {
    const NamedField *field = names_require_field(context, names, model, name);
    if (model != NULL || names->is_open) {
        return field != NULL ? field->column : name.key;
    }
    VECTOR_EACH(candidate, names->models) {
        if (declared_has_rows((*candidate)->kind) &&
            ((*candidate)->is_open || names_find_field(names, *candidate, name) != NULL)) {
            return name.key;
        }
    }
    context_warning(context, PARSE011, name.span, "no model has a field `%s`", name.text)->hint =
        "Check its spelling against ddl.dsl.";
    return name.key;
}

const char *setting_json(Context *context, const Names *names, const NamedModel *model,
                         const ApiLine *line, Span span) {
    JsonWriter json = json_writer(context->arena, JSON_COMPACT);
    switch (line->kind) {
    case API_COUNT:
        value_check_count(context, line->text, text_ends_with(line->key, "Limit") ? 1 : 0, span);
        return line->text;
    case API_SWITCH:
        return line->text;
    case API_BYTES:
        json_put_integer(&json, NULL, read_bytes(context, line, span));
        break;
    case API_TEXT:
    case API_HEADER:
        json_put_string(&json, NULL, read_element(context, line->kind, line->name));
        break;
    case API_SORT:
        json_begin_object(&json, NULL);
        json_put_string(&json, "field", read_field(context, names, model, line->name));
        json_put_string(&json, "direction", line->text);
        json_end_object(&json);
        break;
    default:
        json_begin_array(&json, NULL);
        VECTOR_EACH(value, line->values) {
            json_put_string(&json, NULL,
                            line->kind == API_FIELDS ? read_field(context, names, model, *value)
                                                     : read_element(context, line->kind, *value));
        }
        json_end_array(&json);
    }
    return json_finish(&json);
}

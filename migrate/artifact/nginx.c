/* Two includes, for nginx's http and server blocks. They hold no location, so they fit any site. */
#include "migrate/artifact/renderer.h"

#include <inttypes.h>
#include <string.h>

#define ARTIFACT "nginx/server.conf"
#define PREFIX "(/api)?(/v[0-9]+)?"

typedef struct {
    Renderer *renderer;
    Buffer http;
    Buffer server;
} Site;

/* nginx has no escape for a dollar sign, so a variable holds one. */
static const char *quote(Arena *arena, const char *text, bool has_variables) {
    Buffer quoted = {.arena = arena};
    buffer_append_char(&quoted, '"');
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '$' && has_variables) {
            buffer_append(&quoted, "${fw_dollar}");
        } else {
            buffer_format(&quoted, "%s%c", *at == '"' || *at == '\\' ? "\\" : "",
                          (unsigned char)*at < ' ' ? ' ' : *at);
        }
    }
    buffer_append_char(&quoted, '"');
    return buffer_text(&quoted);
}

/* Text as a regular expression. A star in it stands for `wildcard`, unless that is NULL. */
static const char *escape(Arena *arena, const char *text, const char *wildcard) {
    Buffer pattern = {.arena = arena};
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '*' && wildcard != NULL) {
            buffer_append(&pattern, wildcard);
        } else {
            buffer_format(&pattern, "%s%c", strchr("\\^$.|?*+()[]{}", *at) != NULL ? "\\" : "",
                          *at);
        }
    }
    return buffer_text(&pattern);
}

/* What "METHOD /path" looks like for a limit. NULL if nginx cannot tell. */
static const char *request_pattern(Renderer *renderer, json_object *rule) {
    static const char *const actions[][3] = {
        {"request", "[A-Z]+", NULL},
        {"read", "(GET|HEAD)", NULL},
        {"create", "POST", NULL},
        {"update", "(PUT|PATCH)", NULL},
        {"delete", "DELETE", NULL},
        {"signup", "POST", "(/auth)?/(signup|sign-up|register|users)/?$"},
        {"login", "POST", "(/auth)?/(login|signin|sign-in|sessions)/?$"}};
    const char *model = json_get_string(rule, "model");
    const Table *table = model != NULL ? map_get(&renderer->tables, model) : NULL;
    for (size_t index = 0; index < COUNT_OF(actions) && (model == NULL || table != NULL); index++) {
        if (text_equal(json_get_string(rule, "action"), actions[index][0])) {
            const char *path =
                actions[index][2] != NULL ? actions[index][2]
                : table == NULL
                    ? "/"
                    : TEXT("/%s(/|$)",
                           escape(renderer->arena, qualified_display(renderer->arena, table->name),
                                  NULL));
            return TEXT("~^%s " PREFIX "%s", actions[index][1], path);
        }
    }
    return NULL;
}

static void write_limit(Site *site, Entry entry, size_t number) {
    Renderer *renderer = site->renderer;
    const char *pattern = request_pattern(renderer, entry.value);
    const char *scope = json_get_string(entry.value, "scope");
    int64_t limit = json_get_integer(entry.value, "limit", 0);
    int64_t seconds = value_period_seconds(json_get(entry.value, "window"));
    if (pattern == NULL || limit < 1 || limit > INT32_MAX || seconds == 0) {
        return;
    }
    int64_t rate = (limit * 60 + seconds - 1) / seconds;
    bool is_by_address = !text_equal(scope, "user") && !text_equal(scope, "apiKey");
    const char *note =
        TEXT("approximate: nginx allows a burst of %" PRId64 ", then %" PRId64 " a minute%s%s",
             limit, rate, limit * 60 % seconds != 0 ? " (rounded up)" : "",
             is_by_address               ? ""
             : text_equal(scope, "user") ? ", for each Authorization header"
                                         : ", for each X-API-Key header");
    buffer_format(
        &site->http,
        "\n# %s\nmap \"$request_method $uri\" $fw_limit_%zu {\n    default \"\";\n    %s %s;\n}\n"
        "limit_req_zone $fw_limit_%zu zone=fw_limit_%zu:1m rate=%" PRId64 "r/m;\n",
        note, number, quote(renderer->arena, pattern, false),
        is_by_address               ? "$binary_remote_addr"
        : text_equal(scope, "user") ? "$fw_user"
                                    : "$fw_api_key",
        number, number, rate);
    buffer_format(&site->server, "limit_req zone=fw_limit_%zu%s;\n", number,
                  limit > 1 ? TEXT(" burst=%" PRId64 " nodelay", limit - 1) : "");
    renderer_cover(renderer, entry, ARTIFACT, note);
}

static void write_cors(Site *site) {
    static const char *const headers[][3] = {
        {"allowMethods", "Allow-Methods", "$fw_preflight"},
        {"allowHeaders", "Allow-Headers", "$fw_preflight"},
        {"maxAge", "Max-Age", "$fw_preflight"},
        {"exposeHeaders", "Expose-Headers", "$fw_origin"},
        {"allowCredentials", "Allow-Credentials", "$fw_origin"}};
    Renderer *renderer = site->renderer;
    Arena *arena = renderer->arena;
    Entry cors = renderer_setting(renderer, RULE_FILE_API, "cors", NULL);
    Strings origins = json_get_strings(arena, cors.value, "allowOrigins");
    if (origins.count == 0) {
        return;
    }
    buffer_format(&site->http, "\nmap $http_origin $fw_origin {\n    default \"%s\";\n",
                  strings_contain(&origins, "*") ? "*" : "");
    VECTOR_EACH(origin, origins) {
        if (strcmp(*origin, "*") != 0) {
            buffer_format(&site->http, "    %s $http_origin;\n",
                          quote(arena, TEXT("~^%s$", escape(arena, *origin, "[a-z0-9-]+")), false));
        }
    }
    buffer_append(&site->http, "}\nmap \"$request_method $http_access_control_request_method "
                               "$fw_origin\" $fw_preflight {\n"
                               "    default \"\";\n    \"~^OPTIONS [A-Za-z]+ .\" 1;\n}\n");
    buffer_append(&site->server, "\nadd_header Access-Control-Allow-Origin $fw_origin "
                                 "always;\nadd_header Vary Origin always;\n");
    for (size_t index = 0; index < COUNT_OF(headers); index++) {
        const char *value = value_describe(arena, cors.value, headers[index][0]);
        if (*value != '\0' && !text_equal(value, "false")) {
            buffer_format(&site->http,
                          "map %s $fw_cors_%zu {\n    default %s;\n    \"\" \"\";\n}\n",
                          headers[index][2], index, quote(arena, value, true));
            buffer_format(&site->server, "add_header Access-Control-%s $fw_cors_%zu always;\n",
                          headers[index][1], index);
        }
    }
    buffer_append(&site->server, "if ($fw_preflight) {\n    return 204;\n}\n");
    renderer_cover(renderer, cors, ARTIFACT, NULL);
}

static void write_transport(Site *site) {
    Renderer *renderer = site->renderer;
    Arena *arena = renderer->arena;
    Entries headers = renderer_entries(renderer, RULE_FILE_API, "securityHeaders", NULL);
    buffer_append(&site->server, headers.count > 0 ? "\n" : "");
    VECTOR_EACH(header, headers) {
        buffer_format(&site->server, "add_header %s %s always;\n",
                      quote(arena, value_describe(arena, header->value, "name"), false),
                      quote(arena, value_describe(arena, header->value, "value"), true));
        renderer_cover(renderer, *header, ARTIFACT, NULL);
    }
    Entry compression = renderer_setting(renderer, RULE_FILE_API, "compression", NULL);
    Strings formats = json_get_strings(arena, compression.value, "formats");
    if (compression.value != NULL && (formats.count == 0 || strings_contain(&formats, "gzip"))) {
        buffer_format(
            &site->server,
            "\ngzip on;\ngzip_min_length %" PRId64
            ";\ngzip_proxied any;\ngzip_vary on;\ngzip_types application/json text/plain;\n",
            json_get_integer(compression.value, "minBytes", 0) + 1);
        renderer_cover(renderer, compression, ARTIFACT,
                       formats.count > 1 ? "partial: nginx itself has only gzip" : NULL);
    }
    Entry sizes = renderer_setting(renderer, RULE_FILE_API, "sizeLimits", NULL);
    int64_t body = json_get_integer(sizes.value, "maxBodyBytes",
                                    json_get_integer(sizes.value, "maxUploadBytes", -1));
    int64_t parameters = json_get_integer(sizes.value, "maxQueryParams", -1);
    const char *note = json_get(sizes.value, "maxUploadBytes") != NULL
                           ? "partial: nginx limits the whole body, not each file in it"
                           : NULL;
    if (body >= 0) {
        buffer_format(&site->server, "\nclient_max_body_size %" PRId64 ";\n", body > 0 ? body : 1);
        renderer_cover(renderer, sizes, ARTIFACT, note);
    }
    /* A longer repetition is too large for the regular expression library. */
    if (parameters >= 0 && parameters <= 500) {
        buffer_format(&site->server,
                      "if ($args ~ \"^(?:[^&]*&){%" PRId64 "}.\") {\n    return 400;\n}\n",
                      parameters);
        renderer_cover(renderer, sizes, ARTIFACT, note);
    }
}

void render_nginx(Renderer *renderer) {
    Site site = {renderer, {.arena = renderer->arena}, {.arena = renderer->arena}};
    buffer_append(&site.http, "# Generated. Include it in the http block.\n\n"
                              "geo $fw_dollar {\n    default \"$\";\n}\n"
                              "map $http_authorization $fw_user {\n    default "
                              "$http_authorization;\n    \"\" $binary_remote_addr;\n}\n"
                              "map $http_x_api_key $fw_api_key {\n    default $http_x_api_key;\n   "
                              " \"\" $binary_remote_addr;\n}\n");
    buffer_append(
        &site.server,
        "# Generated. Include it in the API's server block. A location with an add_header or a\n"
        "# limit_req of its own inherits none from here.\n\nlimit_req_status 429;\n");
    Entries limits = renderer_entries(renderer, RULE_FILE_API, "rateLimits", NULL);
    for (size_t index = 0; index < limits.count; index++) {
        write_limit(&site, limits.items[index], index + 1);
    }
    write_cors(&site);
    write_transport(&site);
    renderer_add(renderer, "nginx/http.conf", buffer_text(&site.http));
    renderer_add(renderer, ARTIFACT, buffer_text(&site.server));
}

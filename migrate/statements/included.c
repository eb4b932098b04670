#include "migrate/statements/included.h"

#include "base/source.h"
#include "base/text.h"
#include "migrate/sql/script.h"
#include "migrate/statements/misplaced.h"
#include "migrate/statements/rules.h"

#include <string.h>
#include <strings.h>

typedef struct {
    Statement statement;
    Engine engine;
} Amendment;

typedef struct {
    StatementScope *scope;
    VECTOR(Amendment) amendments; /* all that is not a CREATE of a known kind */
} IncludedReader;

Strings included_markers(Arena *arena, Span span, const char *phrase) {
    Strings markers = {0};
    const char *text = span.source != NULL ? span.source->text : "";
    const char *end = memrchr(text, '\n', span.start);
    while (end != NULL) {
        const char *before = memrchr(text, '\n', (size_t)(end - text));
        const char *line = before != NULL ? before + 1 : text;
        line += strspn(line, " \t");
        if (!text_starts_with(line, "--")) {
            break;
        }
        line += strspn(line, "- \t");
        if (strncasecmp(line, phrase, strlen(phrase)) == 0 && line[strlen(phrase)] == ' ') {
            line += strlen(phrase);
            VECTOR_PUSH(arena, markers, arena_copy_bytes(arena, line, (size_t)(end - line)));
        }
        end = before;
    }
    return markers;
}

static void read_origin(Arena *arena, Object *object) {
    const Strings markers = included_markers(arena, object->span, "renamed from");
    if (markers.count > 0) {
        Statement marker = statement_of(arena, markers.items[0]);
        bool has_space = statement_is_at(&marker, "? .");
        QualifiedName name = statement_qualified(&marker);
        object->origin = (Origin){name.name, has_space ? name.space : NULL, object->span};
    }
}

Object *included_creation(Statement *statement, Engine engine) {
    Statement rest = *statement;
    if (!statement_take(&rest, "create")) {
        return NULL;
    }
    statement_take(&rest, "or replace");
    KINDS_EACH(kind) {
        const StatementRules *rules = kind->statement;
        Object *object = rules != NULL && rules->read != NULL && rules->engine == engine
                             ? rules->read(&rest)
                             : NULL;
        if (object != NULL) {
            statement_finish(&rest);
            object->span = statement->span;
            return statement_has_failed(&rest) ? NULL : object;
        }
    }
    return NULL;
}

void included_declare(const StatementScope *scope, Object *object) {
    Context *context = scope->context;
    const QualifiedName identity = object_identity(context->arena, object);
    const Object *earlier = schema_find(scope->index, object->kind, identity);
    if (earlier != NULL) {
        context_error(context, SCHEMA005, object->span,
                      "the %s %s is declared on line %zu of %s too", object->kind->noun,
                      change_label(context->arena, object),
                      source_locate(earlier->span.source, earlier->span.start).line,
                      earlier->span.source->path)
            ->hint = "A SQL file says what should exist, so keep only the newest definition.";
        return;
    }
    read_origin(context->arena, object);
    name_map_put(&scope->index->by_kind[object->kind->id], identity, object);
    schema_adopt(context->arena, scope->schema, object);
}

static void read_file(IncludedReader *reader, const IncludedFiles *files, const Source *source) {
    Context *context = reader->scope->context;
    Engine engine = text_ends_with(source->path, ".sqlite.sql")     ? ENGINE_SQLITE
                    : text_ends_with(source->path, ".postgres.sql") ? ENGINE_POSTGRES
                                                                    : files->engine;
    SqlScript script;
    if (!(engine == ENGINE_SQLITE ? script_split_sqlite : script_split)(context, source, &script)) {
        return;
    }
    VECTOR_EACH(written, script.statements) {
        Statement statement = statement_open(reader->scope, written->text, written->span);
        if (engine == ENGINE_POSTGRES &&
            !fragment_check_statement(context, written->text, written->span, files->postgres)) {
            continue;
        }
        Object *object = included_creation(&statement, engine);
        if (object != NULL) {
            included_declare(reader->scope, object);
        } else if (!statement_has_failed(&statement)) {
            VECTOR_PUSH(context->arena, reader->amendments, (Amendment){statement, engine});
        }
    }
}

static void amend(Amendment *amendment) {
    Statement *statement = &amendment->statement;
    statement->earlier_errors = statement->scope->context->error_count;
    KINDS_EACH(kind) {
        const StatementRules *rules = kind->statement;
        Statement rest = *statement;
        if (rules != NULL && rules->amend != NULL && rules->engine == amendment->engine &&
            rules->amend(&rest)) {
            statement_finish(&rest);
            return;
        }
    }
    misplaced_report(statement, amendment->engine);
}

void included_read(StatementScope *scope, const IncludedFiles *files) {
    Arena *arena = scope->context->arena;
    size_t errors = scope->context->error_count;
    IncludedReader reader = {.scope = scope};
    scope->index = ARENA_NEW(arena, SchemaIndex);
    *scope->index = schema_index(arena, scope->schema);
    scope->graph = graph_new(arena, scope->schema);
    for (size_t index = 0; index < files->count; index++) {
        read_file(&reader, files, files->sources[index]);
    }
    /* A comment on a function with a syntax error would only be a second error. */
    if (scope->context->error_count > errors) {
        return;
    }
    scope->graph = graph_new(arena, scope->schema);
    VECTOR_EACH(amendment, reader.amendments) {
        amend(amendment);
    }
    SCHEMA_EACH(object, scope->schema) {
        if (object->kind->statement != NULL && object->kind->statement->check != NULL) {
            object->kind->statement->check(scope, object);
        }
    }
}

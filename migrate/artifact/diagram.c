/* The tables and their foreign keys as a Mermaid diagram. A parent stands for its partitions. */
#include "migrate/artifact/renderer.h"
#include "migrate/kinds/constraint/constraint.h"

#include <string.h>
#include <strings.h>

/* In quotes, so that no name is read as a keyword. Mermaid has no escape for these few. */
static const char *quoted(Arena *arena, const char *text) {
    char *copy = arena_copy(arena, text);
    for (char *at = copy; *at != '\0'; at++) {
        *at = (char)((unsigned char)*at < ' ' || strchr("\"%\\<>~", *at) != NULL ? '_' : *at);
    }
    return arena_format(arena, "\"%s\"", copy);
}

static bool has_key(const Table *table, ConstraintKind kind, const char *column) {
    OBJECTS_EACH(key, table->constraints) {
        if (key->kind == kind && strings_contain(&key->columns, column) &&
            (kind != CONSTRAINT_UNIQUE || key->columns.count == 1)) {
            return true;
        }
    }
    return false;
}

static const char *attribute_word(Arena *arena, const char *text) {
    const char *word = renderer_word(arena, text);
    bool is_odd = strchr("0123456789", *word) != NULL || strcasecmp(word, "pk") == 0 ||
                  strcasecmp(word, "fk") == 0 || strcasecmp(word, "uk") == 0;
    return is_odd ? arena_format(arena, "_%s", word) : word;
}

static void write_column(Renderer *renderer, const Table *table, const Column *column,
                         Buffer *text) {
    static const char *const marks[] = {[CONSTRAINT_PRIMARY_KEY] = "PK",
                                        [CONSTRAINT_UNIQUE] = "UK",
                                        [CONSTRAINT_FOREIGN_KEY] = "FK"};
    Arena *arena = renderer->arena;
    const ColumnType *type = &column->type;
    const char *name = attribute_word(arena, column->name);
    const Object *declared = type_declaration(renderer->graph, type);
    const char *kind = as_domain(declared) != NULL || as_composite(declared) != NULL
                           ? declared->name.name
                       : type->kind == TYPE_ENUM ? type->enumeration.name
                       : type->kind == TYPE_RAW  ? type->sql
                                                 : type_info(type->kind)->name;
    Strings keys = {0};
    for (ConstraintKind key = 0; key <= CONSTRAINT_FOREIGN_KEY; key++) {
        if (has_key(table, key, column->name)) {
            VECTOR_PUSH(arena, keys, marks[key]);
        }
    }
    buffer_format(text, "        %s%s %s%s%s%s\n",
                  attribute_word(arena, arena_copy_bytes(arena, kind, strcspn(kind, " ("))),
                  type->is_array ? "[]" : "", name, keys.count > 0 ? " " : "",
                  strings_join(arena, &keys, ", "),
                  text_equal(name, column->name) ? "" : TEXT(" %s", quoted(arena, column->name)));
}

void render_diagram(Renderer *renderer) {
    Arena *arena = renderer->arena;
    Buffer text = {.arena = arena};
    buffer_append(&text, "erDiagram\n");
    OBJECTS_EACH(table, renderer->state->schema->tables) {
        const char *name = quoted(arena, qualified_display(arena, table->name));
        if (table->is_archived || table->kind == TABLE_AUDIT || table->bounds != NULL) {
            continue;
        }
        buffer_format(&text, "    %s {\n", name);
        OBJECTS_EACH(column, table->columns) {
            if (!column->is_archived) {
                write_column(renderer, table, column, &text);
            }
        }
        buffer_append(&text, "    }\n");
        OBJECTS_EACH(key, table->constraints) {
            const Column *first = key->target.name != NULL && key->columns.count > 0
                                      ? table_column(table, key->columns.items[0])
                                      : NULL;
            if (first != NULL) {
                buffer_format(&text, "    %s %s--%s %s : %s\n",
                              quoted(arena, qualified_display(arena, key->target)),
                              first->is_required ? "||" : "|o",
                              has_key(table, CONSTRAINT_UNIQUE, first->name) ? "o|" : "o{", name,
                              quoted(arena, strings_join(arena, &key->columns, ", ")));
            }
        }
    }
    renderer_add(renderer, "schema.mmd", buffer_text(&text));
}

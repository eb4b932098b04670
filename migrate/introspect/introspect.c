#include "migrate/introspect/introspect.h"

#include "base/text.h"
#include "migrate/introspect/tables.h"
#include "migrate/introspect/titles.h"
#include "migrate/sql/quote.h"
#include "migrate/statements/rules.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Arena *arena;
    bool is_split; /* each namespace has files of its own */
    Map by_name;
    IntrospectedFiles files;
} Layout;

static IntrospectedFile *open_file(Layout *layout, const char *name, const char *heading) {
    IntrospectedFile *file = map_get(&layout->by_name, name);
    if (file == NULL) {
        file = ARENA_NEW(layout->arena, IntrospectedFile);
        *file = (IntrospectedFile){name, .text = {.arena = layout->arena}};
        buffer_format(&file->text, "%s, " INTROSPECT_NOTICE "\n", heading);
        map_put(&layout->by_name, name, file);
        VECTOR_PUSH(layout->arena, layout->files, file);
    }
    return file;
}

/* NULL for one that shares the main files. Namespaces whose names differ only in case or in signs
 * share theirs. */
static const char *folder_of(const Layout *layout, const char *space) {
    if (!layout->is_split || text_equal(space, DEFAULT_NAMESPACE)) {
        return NULL;
    }
    char *name = text_lower(layout->arena, space);
    for (char *at = name; *at != '\0'; at++) {
        *at = (char)((unsigned char)*at > 0x7F || isalnum((unsigned char)*at) ? *at : '_');
    }
    return name;
}

/* The objects have one name, and one statement or paragraph between them. */
static void add_statement(Layout *layout, const ObjectList *objects, const char *ending) {
    static const char *const shelves[SHELF_COUNT][2] = {
        [SHELF_OBJECTS] = {"objects", "-- Other objects"},
        [SHELF_ROUTINES] = {"routines", "-- The functions and procedures"},
        [SHELF_TRIGGERS] = {"triggers", "-- The triggers and rules"},
        [SHELF_ACCESS] = {"access", "-- The policies and privileges"}};
    const Speller *speller = &(Speller){.arena = layout->arena};
    const Object *object = objects->items[0];
    const StatementRules *rules = object->kind->statement;
    const char *sql = rules->define_together != NULL ? rules->define_together(speller, objects)
                                                     : rules->define(speller, object);
    if (sql == NULL) {
        return;
    }
    IntrospectedFile *file = open_file(
        layout,
        SPELL("sql/%s%s%s", spell_optional(speller, "", folder_of(layout, object->name.space), "/"),
              shelves[rules->shelf][0], ending),
        shelves[rules->shelf][1]);
    /* Lines that only say something of another object, as grants do, stand close together. */
    bool is_close = rules->read == NULL && file->objects.count > 0 &&
                    VECTOR_LAST(file->objects)->kind == object->kind;
    buffer_format(&file->text, "%s%s\n", is_close ? "" : "\n", sql);
    if (object->comment != NULL) {
        buffer_format(&file->text, "COMMENT ON %s IS %s;\n",
                      address_spell(speller, address_of(object)),
                      quote_literal(layout->arena, object->comment));
    }
    OBJECTS_EACH(each, *objects) {
        VECTOR_PUSH(layout->arena, file->objects, each);
    }
}

static void add_statements(Layout *layout, const ObjectList *all, const char *ending) {
    for (size_t first = 0, end = 1; first < all->count; first = end++) {
        const Object *object = all->items[first];
        while (object->kind->statement->define_together != NULL && end < all->count &&
               qualified_equal(all->items[end]->name, object->name)) {
            end++;
        }
        add_statement(layout, &(ObjectList){all->items + first, end - first, 0}, ending);
    }
}

/* It gives the text that stays in ddl.dsl. */
static const char *share_out(Layout *layout, const Printer *printer) {
    Buffer rest = {.arena = layout->arena};
    const char *text = buffer_text(&printer->text);
    buffer_append_bytes(&rest, text,
                        printer->sections.count > 0 ? printer->sections.items->start
                                                    : printer->text.length);
    VECTOR_EACH(section, printer->sections) {
        size_t end =
            section < &VECTOR_LAST(printer->sections) ? section[1].start : printer->text.length;
        const char *folder = folder_of(layout, section->space);
        Buffer *target =
            folder != NULL
                ? &open_file(layout, arena_format(layout->arena, "tables/%s.dsl", folder),
                             "# The tables")
                       ->text
                : &rest;
        buffer_append_bytes(target, text + section->start, end - section->start);
    }
    return buffer_text(&rest);
}

static int compare_files(const void *left, const void *right) {
    return strcmp((*(IntrospectedFile *const *)left)->name,
                  (*(IntrospectedFile *const *)right)->name);
}

IntrospectedFiles introspect_write(Arena *arena, const Schema *schema, const char *sql_ending) {
    enum {
        MOST_IN_ONE_FILE = 40
    };
    Printer printer = {
        arena, {.arena = arena}, schema_index(arena, schema), .titles = name_map(arena)};
    titles_give(&printer, schema);
    KINDS_EACH(kind) {
        if (kind == &table_kind) {
            introspect_print_tables(&printer, schema);
        } else if (kind->print != NULL) {
            kind->print(&printer, schema);
        }
    }
    Layout layout = {arena, printer.sections.count + schema->functions.count > MOST_IN_ONE_FILE,
                     .by_name = {.arena = arena}};
    IntrospectedFile *root = open_file(&layout, "ddl.dsl", "# The tables");
    const char *own = share_out(&layout, &printer);
    KINDS_EACH(kind) {
        const StatementRules *rules = kind->statement;
        if (rules != NULL && (rules->define != NULL || rules->define_together != NULL) &&
            schema_list(schema, kind) != NULL) {
            add_statements(&layout, schema_list(schema, kind), sql_ending);
        }
    }
    VECTOR_SORT(layout.files, compare_files);
    OBJECTS_EACH(file, layout.files) {
        buffer_append(&root->text, file != root ? arena_format(arena, "- \"%s\"\n", file->name)
                                   : layout.files.count > 1 ? "\nInclude:\n"
                                                            : "");
    }
    buffer_append(&root->text, own);
    return layout.files;
}

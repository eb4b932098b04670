#include "runtime/postgres/catalog/scaffolding.h"

#include "migrate/kinds/storage/clauses.h"
#include "migrate/sql/scaffolding.h"
#include "migrate/sql/words.h"

/* Where a result has its cells of each meaning, or -1. */
typedef struct {
    long space, name, comment, owner_oid, owner_name, part, original, firing, definition, options;
} Layout;

/* What one row is about. */
typedef struct {
    QualifiedName top;  /* the object, or the table of a member */
    const char *member; /* may be NULL */
} Subject;

static long find_column(const Rows *rows, const char *const *names) {
    for (; *names != NULL; names++) {
        for (size_t column = 0; column < rows->width; column++) {
            if (text_equal(rows->names[column], *names)) {
                return (long)column;
            }
        }
    }
    return -1;
}

#define COLUMN(...) find_column(rows, (const char *const[]){__VA_ARGS__, NULL})

static Cell cell_at(const Rows *rows, size_t row, long column) {
    return column >= 0 ? rows_text(rows, row, (size_t)column) : NULL;
}

static Subject subject_of(const CatalogReading *reading, const Layout *layout, const Rows *rows,
                          size_t row) {
    Cell space = cell_at(rows, row, layout->space);
    Cell name = cell_at(rows, row, layout->name);
    Cell part = cell_at(rows, row, layout->part);
    if (layout->owner_name >= 0) {
        return (Subject){{space, cell_at(rows, row, layout->owner_name)}, name};
    }
    if (layout->owner_oid < 0 || layout->space >= 0) {
        return (Subject){{space != NULL ? space : DEFAULT_NAMESPACE, name}, part};
    }
    const Object *owner = map_get(&reading->relations, cell_at(rows, row, layout->owner_oid));
    return owner != NULL ? (Subject){owner->name, name != NULL ? name : part} : (Subject){0};
}

static const char *key_of(Arena *arena, Subject subject) {
    return arena_format(arena, "%s %s", qualified_quote(arena, subject.top),
                        subject.member != NULL ? subject.member : "");
}

static bool was_left_out(const CatalogReading *reading, Subject subject) {
    return reading->scaffolding.used > 0 &&
           map_get(&reading->scaffolding, key_of(reading->arena, subject)) != NULL;
}

void scaffolding_leave_out_columns(const CatalogReading *reading, QualifiedName table,
                                   Strings *columns) {
    size_t kept = 0;
    VECTOR_EACH(column, *columns) {
        if (!was_left_out(reading, (Subject){table, *column})) {
            columns->items[kept++] = *column;
        }
    }
    columns->count = kept;
}

/* The names of all that is expected, which are gathered only where there is scaffolding. */
static bool is_declared(CatalogReading *reading, Subject subject) {
    Arena *arena = reading->arena;
    if (reading->declared_names.arena == NULL) {
        reading->declared_names.arena = arena;
        SCHEMA_EACH(object, reading->expected) {
            map_add(&reading->declared_names,
                    key_of(arena, (Subject){object->name, object->label}));
            MEMBERS_EACH(member, object) {
                map_add(&reading->declared_names,
                        key_of(arena, (Subject){object->name, member->name.name}));
            }
        }
    }
    return map_get(&reading->declared_names, key_of(arena, subject)) != NULL;
}

static void list(CatalogReading *reading, const Kind *kind, Subject subject) {
    Arena *arena = reading->arena;
    const char *top = qualified_display(arena, subject.top);
    map_add(&reading->scaffolding, key_of(arena, subject));
    if (reading_ignores(reading, subject.top) ||
        (subject.member != NULL &&
         catalog_ignores(arena, &reading->database->project, subject.top.name, subject.member))) {
        return;
    }
    VECTOR_PUSH(arena, reading->catalog->scaffolding,
                subject.member != NULL
                    ? arena_format(arena, "%s %s on %s", kind->noun, subject.member, top)
                    : arena_format(arena, "%s %s", kind->noun, top));
}

/* A trigger on a table is made to fire always. One on a view cannot be turned off. */
static void check_trigger(CatalogReading *reading, Subject subject, Cell firing, Cell definition) {
    Arena *arena = reading->arena;
    if (!text_equal(firing, "A") && strstr(definition, " BEFORE INSERT OR UPDATE ON ") != NULL) {
        reading_add_difference(
            reading, subject.top, subject.member,
            (Difference){arena_format(arena, "change state of trigger %s on %s", subject.member,
                                      qualified_display(arena, subject.top)),
                         .expected = "enabled always",
                         .found = text_equal(firing, "D")   ? "disabled"
                                  : text_equal(firing, "R") ? "enabled replica"
                                                            : "enabled"});
    }
}

/* Without the option, the view lets its callers past the table's row security. */
static void check_view(CatalogReading *reading, Subject subject, Cell options) {
    Arena *arena = reading->arena;
    const Options list = options_read(arena, options);
    const char *value = options_value(&list, "security_invoker");
    if (value == NULL || !words_start_with(value, "true on yes 1")) {
        reading_add_difference(
            reading, subject.top, NULL,
            (Difference){.description = arena_format(arena, "take security_invoker from view %s",
                                                     qualified_display(arena, subject.top))});
    }
}

static bool leave_out(CatalogReading *reading, const KindReader *reader, const Layout *layout,
                      const Rows *rows, size_t row) {
    const Subject subject = subject_of(reading, layout, rows, row);
    if (subject.top.name == NULL) {
        return false;
    }
    bool is_object = reader->kind != NULL && layout->comment >= 0;
    if ((!is_object && was_left_out(reading, subject)) ||
        ((!is_object || layout->owner_name >= 0) &&
         was_left_out(reading, (Subject){.top = subject.top}))) {
        return true;
    }
    Cell comment = cell_at(rows, row, layout->comment);
    bool is_marked =
        scaffolding_is_in(subject.member != NULL ? subject.member : subject.top.name) ||
        scaffolding_is_in(cell_at(rows, row, layout->original)) ||
        (comment != NULL && text_starts_with(comment, SHADOW_PREFIX));
    if (!is_marked || is_declared(reading, subject)) {
        return false;
    }
    if (is_object) {
        list(reading, reader->kind, subject);
    }
    if (reader->kind == &trigger_kind) {
        check_trigger(reading, subject, cell_at(rows, row, layout->firing),
                      cell_at(rows, row, layout->definition));
    } else if (reader->kind == &view_kind && comment != NULL &&
               text_ends_with(comment, SCAFFOLDING_RUNS_AS_CALLER)) {
        check_view(reading, subject, cell_at(rows, row, layout->options));
    }
    return true;
}

Rows scaffolding_leave_out(CatalogReading *reading, const KindReader *reader, const Rows *rows) {
    const Layout layout = {COLUMN("space"),      COLUMN("name"),
                           COLUMN("comment"),    COLUMN("table_oid", "owner_oid"),
                           COLUMN("table_name"), COLUMN("member", "label", "detail", "column_name"),
                           COLUMN("original"),   COLUMN("firing"),
                           COLUMN("definition"), COLUMN("options")};
    Rows kept = *rows;
    kept.count = 0;
    for (size_t row = 0; row < rows->count; row++) {
        if (leave_out(reading, reader, &layout, rows, row)) {
            continue;
        }
        if (kept.count < row && kept.cells == rows->cells) {
            kept.cells = ARENA_ARRAY(reading->arena, Cell, rows->count * rows->width);
            memcpy((void *)kept.cells, (const void *)rows->cells,
                   kept.count * rows->width * sizeof(Cell));
        }
        if (kept.count < row) {
            memcpy((void *)&kept.cells[kept.count * rows->width],
                   (const void *)&rows->cells[row * rows->width], rows->width * sizeof(Cell));
        }
        kept.count++;
    }
    return kept;
}

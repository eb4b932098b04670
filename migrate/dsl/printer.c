#include "migrate/dsl/printer.h"

#include "base/text.h"

const Title *printer_title(const Printer *printer, QualifiedName name) {
    return name_map_get(&printer->titles, name);
}

void printer_heading(Printer *printer, const char *keyword, const Object *object) {
    Arena *arena = printer->arena;
    const Title *title = printer_title(printer, object->name);
    VECTOR_PUSH(arena, printer->sections,
                (PrintedSection){printer->text.length, object->name.space});
    PRINT("\n%s%s:\n", keyword, title->heading);
    if (!text_equal(object->name.space, DEFAULT_NAMESPACE)) {
        PRINT("- stored in schema %s\n", spelling_name(arena, object->name.space));
    }
    if (title->stored_as != NULL) {
        PRINT("- stored as %s\n", spelling_string(arena, title->stored_as));
    }
    if (object->comment != NULL) {
        PRINT("- described as %s\n", spelling_string(arena, object->comment));
    }
}

const char *printer_named(Printer *printer, const char *phrase, const char *name,
                          const char *usual) {
    return name == NULL || text_equal(name, usual)
               ? ""
               : arena_format(printer->arena, ", %s %s", phrase,
                              spelling_string(printer->arena, name));
}

/* What the kinds share to write a schema as ddl.dsl. */
#ifndef MIGRATE_DSL_PRINTER_H
#define MIGRATE_DSL_PRINTER_H

#include "base/buffer.h"
#include "migrate/dsl/spelling.h"

/* Where the lines under one heading start. */
typedef struct {
    size_t start;
    const char *space;
} PrintedSection;

typedef struct Printer {
    Arena *arena;
    Buffer text;
    SchemaIndex index;
    NameMap titles; /* of each object that has a heading */
    VECTOR(PrintedSection) sections;
} Printer;

#define PRINT(...) buffer_format(&printer->text, __VA_ARGS__)

/* NULL for an object that is not printed. */
const Title *printer_title(const Printer *printer, QualifiedName name);
/* The heading, and the lines for its namespace, stored name and comment. `keyword` ends with a
 * space, or is "". */
void printer_heading(Printer *printer, const char *keyword, const Object *object);
/* As in `, named "by_title"`. Nothing where the name is the default one. */
const char *printer_named(Printer *printer, const char *phrase, const char *name,
                          const char *usual);

#endif

#include "migrate/schema/build/builder.h"

#include "base/source.h"
#include "base/text.h"

typedef struct {
    const char *noun;
    Span span;
    bool is_type;     /* it has a row in pg_type */
    bool is_relation; /* and in pg_class */
} Holder;

typedef struct {
    Builder *builder;
    NameMap types;
    NameMap relations;
} Register;

static const Holder tracking = {.noun = "tracking table"};

static void reserve_tracking(Register *names) {
    static const char *const tables[] = {"", "_lock", "_history", "_config"};
    static const char *const parts[] = {"", "_pkey", "_id_seq"};
    const Project *project = names->builder->project;
    const char *space =
        project->tracking_schema != NULL ? project->tracking_schema : DEFAULT_NAMESPACE;
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (size_t part = 0; part < COUNT_OF(parts); part++) {
            QualifiedName name = {space, arena_format(names->builder->scratch, "%s%s%s",
                                                      project->tracking_table, tables[table],
                                                      parts[part])};
            name_map_put(&names->relations, name, &tracking);
            name_map_put(&names->types, name, &tracking);
        }
    }
}

static void refuse_reserved(Builder *builder, const char *name, Span span, const char *reason) {
    Diagnostic *error =
        context_error(builder->context, SCHEMA006, span, "the name \"%s\" is reserved", name);
    error->detail = reason;
    error->hint = "Choose another name.";
}

static void check_prefix(Builder *builder, const char *name, Span span) {
    if (text_starts_with(name, ARCHIVE_PREFIX))
        refuse_reserved(builder, name, span, "Archives start with \"" ARCHIVE_PREFIX "\".");
}

static void refuse_clash(Builder *builder, const char *name, const Holder *later,
                         const Holder *earlier) {
    if (earlier == &tracking) {
        refuse_reserved(builder, name, later->span, "The tracking tables use it.");
        return;
    }
    Diagnostic *error =
        context_error(builder->context, SCHEMA005, later->span,
                      "this %s is named \"%s\", and so is the %s on line %zu", later->noun, name,
                      earlier->noun, source_locate(earlier->span.source, earlier->span.start).line);
    error->detail = "Within a database schema, tables, views, enums, indexes, keys and sequences "
                    "share their names. So do the constraints of a table.";
    error->hint = "Rename one of the two.";
}

static void take(Register *names, QualifiedName name, Holder holder) {
    Builder *builder = names->builder;
    const Holder *earlier = holder.is_relation ? name_map_get(&names->relations, name) : NULL;
    if (earlier == NULL && holder.is_type)
        earlier = name_map_get(&names->types, name);
    if (earlier != NULL) {
        refuse_clash(builder, name.name, &holder, earlier);
        return;
    }
    check_prefix(builder, name.name, holder.span);
    Holder *kept = ARENA_NEW(builder->scratch, Holder);
    *kept = holder;
    if (holder.is_relation)
        name_map_put(&names->relations, name, kept);
    if (holder.is_type)
        name_map_put(&names->types, name, kept);
}

static void take_owner(Register *names, QualifiedName name, Holder holder) {
    if (text_starts_with(name.space, "pg_") || text_equal(name.space, "information_schema"))
        refuse_reserved(names->builder, name.space, holder.span,
                        "PostgreSQL keeps this schema name for itself.");
    if (text_equal(name.space, PRIVATE_NAMESPACE))
        refuse_reserved(names->builder, name.space, holder.span,
                        "Enforced rules keep their functions there.");
    check_prefix(names->builder, name.space, holder.span);
    take(names, name, holder);
}

static void take_indexes(Register *names, const char *space, const IndexList *indexes) {
    VECTOR_EACH(index, *indexes)
        if (!(*index)->has_derived_name)
            take(names, (QualifiedName){space, (*index)->name},
                 (Holder){"index", (*index)->span, .is_relation = true});
}

static void check_column(Register *names, const Table *table, const Column *column) {
    static const char *const system_columns[] = {"tableoid", "xmin", "cmin",
                                                 "xmax",     "cmax", "ctid"};
    check_prefix(names->builder, column->name, column->span);
    for (size_t i = 0; i < COUNT_OF(system_columns); i++)
        if (text_equal(column->name, system_columns[i]))
            refuse_reserved(names->builder, column->name, column->span,
                            "Every PostgreSQL table has a system column of this name.");
    /* A sequence has a row type up to PostgreSQL 13. */
    if (column_has_sequence(column) && !column->has_derived_sequence)
        take(names, (QualifiedName){table->name.space, column->sequence},
             (Holder){"sequence", column->span, true, true});
}

/* Derived names are left out: they give way to all others. */
static void take_members(Register *names, const Table *table) {
    VECTOR_EACH(column, table->columns)
        check_column(names, table, *column);
    Map constraints = {.arena = names->builder->scratch};
    VECTOR_EACH(slot, table->constraints) {
        const Constraint *constraint = *slot;
        if (constraint->has_derived_name)
            continue;
        Holder holder = {"constraint", constraint->span,
                         .is_relation = constraint_has_index(constraint)};
        const Constraint *earlier = map_get(&constraints, constraint->name);
        if (earlier != NULL)
            refuse_clash(names->builder, constraint->name, &holder,
                         &(Holder){.noun = "constraint", .span = earlier->span});
        else
            take(names, (QualifiedName){table->name.space, constraint->name}, holder);
        map_put(&constraints, constraint->name, constraint);
    }
    take_indexes(names, table->name.space, &table->indexes);
}

void builder_check_names(Builder *builder) {
    const Schema *schema = builder->schema;
    Register names = {builder, name_map(builder->scratch), name_map(builder->scratch)};
    reserve_tracking(&names);
    VECTOR_EACH(enumeration, schema->enumerations)
        take_owner(&names, (*enumeration)->name,
                   (Holder){"enum", (*enumeration)->span, .is_type = true});
    VECTOR_EACH(table, schema->tables)
        take_owner(&names, (*table)->name, (Holder){"table", (*table)->span, true, true});
    VECTOR_EACH(view, schema->views)
        take_owner(&names, (*view)->name, (Holder){"view", (*view)->span, true, true});
    VECTOR_EACH(table, schema->tables)
        take_members(&names, *table);
    VECTOR_EACH(view, schema->views)
        take_indexes(&names, (*view)->name.space, &(*view)->indexes);
}

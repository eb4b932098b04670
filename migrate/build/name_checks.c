/* Reports names that clash or are reserved. Each object says through its claim which it takes. */
#include "migrate/build/builder.h"

#include "base/source.h"
#include "base/text.h"

typedef struct {
    const char *noun;
    Span span;
    unsigned lookups;
} Holder;

typedef struct {
    Builder *builder;
    NameMap types;
    NameMap relations;
} TakenNames;

static const Holder tracking = {.noun = "tracking table"};

static void reserve_tracking(TakenNames *names) {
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
    const Source *source = earlier->span.source;
    Diagnostic *error = context_error(
        builder->context, SCHEMA005, later->span,
        "this %s is named \"%s\", and so is the %s on line %zu%s", later->noun, name, earlier->noun,
        source_locate(source, earlier->span.start).line,
        source == later->span.source ? "" : arena_format(builder->arena, " of %s", source->path));
    error->detail = "Within a database schema, tables, views, enums, indexes, keys and sequences "
                    "share their names. So do the constraints of a table.";
    error->hint = "Rename one of the two.";
}

static void take(TakenNames *names, QualifiedName name, Holder holder) {
    Builder *builder = names->builder;
    bool is_relation = (holder.lookups & LOOKUP_RELATION) != 0;
    bool is_type = (holder.lookups & LOOKUP_TYPE) != 0;
    const Holder *earlier = is_relation ? name_map_get(&names->relations, name) : NULL;
    if (earlier == NULL && is_type)
        earlier = name_map_get(&names->types, name);
    if (earlier != NULL) {
        refuse_clash(builder, name.name, &holder, earlier);
        return;
    }
    check_prefix(builder, name.name, holder.span);
    Holder *kept = ARENA_NEW(builder->scratch, Holder);
    *kept = holder;
    if (is_relation)
        name_map_put(&names->relations, name, kept);
    if (is_type)
        name_map_put(&names->types, name, kept);
}

static void take_owner(TakenNames *names, QualifiedName name, Holder holder) {
    if (text_starts_with(name.space, "pg_") || text_equal(name.space, "information_schema"))
        refuse_reserved(names->builder, name.space, holder.span,
                        "PostgreSQL keeps this schema name for itself.");
    if (text_equal(name.space, PRIVATE_NAMESPACE))
        refuse_reserved(names->builder, name.space, holder.span,
                        "Enforced rules keep their functions there.");
    check_prefix(names->builder, name.space, holder.span);
    take(names, name, holder);
}

static void check_column_name(Builder *builder, const Column *column) {
    static const char *const system_columns[] = {"tableoid", "xmin", "cmin",
                                                 "xmax",     "cmax", "ctid"};
    check_prefix(builder, column->name, column->span);
    for (size_t i = 0; i < COUNT_OF(system_columns); i++) {
        if (text_equal(column->name, system_columns[i])) {
            refuse_reserved(builder, column->name, column->span,
                            "Every PostgreSQL table has a system column of this name.");
        }
    }
}

/* Derived names are left out: they give way to all others. A name that is reached through its
 * owner, as a constraint's is, must also differ from the others of that sort in the owner. */
static void take_members(TakenNames *names, const Object *owner) {
    Builder *builder = names->builder;
    Map within_owner = {.arena = builder->scratch};
    MEMBERS_EACH(member, owner) {
        const Column *column = as_column(member);
        Claim claim = object_claim(member);
        if (column != NULL) {
            check_column_name(builder, column);
            /* A sequence has a row type up to PostgreSQL 13. */
            claim.lookups |= LOOKUP_TYPE;
        }
        if (claim.name == NULL || claim.is_derived) {
            continue;
        }
        Holder holder = {text_lower(builder->scratch, claim.keyword), member->span, claim.lookups};
        const Object *earlier = NULL;
        if (claim.is_renamed_through_owner) {
            earlier = map_get(&within_owner, claim.name);
            map_put(&within_owner, claim.name, member);
        }
        if (earlier != NULL) {
            refuse_clash(builder, claim.name, &holder,
                         &(Holder){earlier->kind->noun, .span = earlier->span});
        } else {
            take(names, (QualifiedName){owner->name.space, claim.name}, holder);
        }
    }
}

void builder_check_names(Builder *builder) {
    TakenNames names = {builder, name_map(builder->scratch), name_map(builder->scratch)};
    reserve_tracking(&names);
    SCHEMA_EACH(object, builder->schema) {
        Claim claim = object_claim(object);
        if (claim.name != NULL) {
            take_owner(&names, object->name,
                       (Holder){object->kind->noun, object->span, claim.lookups});
        }
    }
    SCHEMA_EACH(owner, builder->schema) {
        take_members(&names, owner);
    }
}

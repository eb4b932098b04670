/* The items of ddl.dsl that say how a table or a view is stored, read and written. */
#include "migrate/kinds/storage/storage.h"

/* Each release adds some for vacuuming, so those are told by how they start. */
static bool is_about_vacuum(const char *name) {
    name += text_starts_with(name, "toast.") ? strlen("toast.") : 0;
    return text_starts_with(name, "autovacuum_") || text_starts_with(name, "vacuum_") ||
           text_starts_with(name, "log_auto");
}

static void check_option_names(Context *context, const char *text, Span span, bool is_plain_view) {
    const char *view_options[] = {"check_option", "security_barrier", "security_invoker"};
    const char *table_options[] = {"fillfactor", "toast_tuple_target", "parallel_workers",
                                   "user_catalog_table"};
    const Strings known = is_plain_view ? (Strings){view_options, COUNT_OF(view_options), 0}
                                        : (Strings){table_options, COUNT_OF(table_options), 0};
    const Options options = options_read(context->arena, text);
    VECTOR_EACH(option, options) {
        if (!strings_contain(&known, option->name) &&
            (is_plain_view || !is_about_vacuum(option->name))) {
            Diagnostic *error =
                context_error(context, SCHEMA004, span, "a %s has no option \"%s\"",
                              is_plain_view ? "view" : "table or materialized view", option->name);
            context_suggest(context, error, option->name, &known,
                            arena_format(context->arena, "It has %s%s.",
                                         strings_join(context->arena, &known, ", "),
                                         is_plain_view ? "" : ", and those for vacuuming"));
        }
    }
}

static void refuse(Context *context, Span span, const char *what, const char *hint) {
    if (span.source != NULL) {
        context_error(context, SCHEMA008, span,
                      "%s holds no rows of its own, so this does not apply", what)
            ->hint = hint;
    }
}

void storage_read_declaration(Context *context, const DdlDeclaration *declaration,
                              Storage *storage) {
    const DdlText *options = &declaration->stored_with;
    const char *tablespace = declaration->tablespace.key;
    const char *method = declaration->access_method.key;
    bool is_plain_view = declaration->kind == DECLARED_VIEW && !declaration->is_materialized;
    storage->options = options_spell(context, options->text, options->span);
    check_option_names(context, storage->options, options->span, is_plain_view);
    if (tablespace != NULL) {
        storage->tablespace = text_equal(tablespace, DEFAULT_TABLESPACE) ? NULL : tablespace;
    }
    if (method != NULL) {
        storage->method = text_equal(method, DEFAULT_ACCESS_METHOD) ? NULL : method;
    }
    storage->clustered_on = declaration->clustered_on.key;
    if (is_plain_view) {
        const char *hint = "Remove it, or make the view materialized.";
        refuse(context, declaration->tablespace.span, "a view", hint);
        refuse(context, declaration->access_method.span, "a view", hint);
    } else if (declaration->partitioning.method != DDL_PARTITIONED_NOT) {
        const char *hint = "Say it of each partition, under a heading with `partition of`.";
        refuse(context, options->span, "a partitioned table", hint);
        refuse(context, declaration->clustered_on.span, "a partitioned table", hint);
    }
}

const Object *storage_check_index(Context *context, const Object *relation, Name name) {
    const Object *index = name.key != NULL ? storage_find_index(relation, name.key) : NULL;
    if (name.key == NULL || index != NULL) {
        return index;
    }
    Strings known = {0};
    MEMBERS_EACH(member, relation) {
        if (member->name.name != NULL && storage_find_index(relation, member->name.name) != NULL) {
            VECTOR_PUSH(context->arena, known, member->name.name);
        }
    }
    Diagnostic *error = context_error(context, SCHEMA003, name.span,
                                      "%s has no index or key \"%s\"", relation->model, name.key);
    context_suggest(context, error, name.key, &known,
                    known.count > 0 ? arena_format(context->arena, "It has %s.",
                                                   strings_join(context->arena, &known, ", "))
                                    : "Declare one first.");
    return NULL;
}

void storage_print(Printer *printer, const Storage *storage, const Storage *inherited) {
    Arena *arena = printer->arena;
    static const Storage defaults = {0};
    inherited = inherited != NULL ? inherited : &defaults;
    if (storage->options != NULL) {
        PRINT("- stored with %s\n", spelling_sql(arena, storage->options));
    }
    if (!text_equal(storage->tablespace, inherited->tablespace)) {
        PRINT("- stored in tablespace %s\n",
              spelling_string(arena, storage->tablespace != NULL ? storage->tablespace
                                                                 : DEFAULT_TABLESPACE));
    }
    if (!text_equal(storage->method, inherited->method)) {
        PRINT("- stored using %s\n",
              spelling_string(arena,
                              storage->method != NULL ? storage->method : DEFAULT_ACCESS_METHOD));
    }
    if (storage->clustered_on != NULL) {
        PRINT("- clustered on %s\n", spelling_string(arena, storage->clustered_on));
    }
}

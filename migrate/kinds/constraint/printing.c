#include "migrate/kinds/constraint/printing.h"

#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"

#define TEXT(...) arena_format(printer->arena, __VA_ARGS__)

static const char *column_list(Printer *printer, const Constraint *key, const Strings *columns) {
    Strings names = {0};
    VECTOR_EACH(column, *columns) {
        const char *name = spelling_name(printer->arena, *column);
        if (key->is_temporal && column == &VECTOR_LAST(*columns)) {
            name = key->kind == CONSTRAINT_FOREIGN_KEY ? TEXT("period %s", name)
                                                       : TEXT("%s without overlaps", name);
        }
        VECTOR_PUSH(printer->arena, names, name);
    }
    return strings_join(printer->arena, &names, ", ");
}

const char *constraint_column_phrases(Printer *printer, const Constraint *key) {
    return column_list(printer, key, &key->columns);
}

static const char *clause_phrases(Printer *printer, const Constraint *constraint) {
    static const char *const timings[] = {"", ", deferrable", ", initially deferred"};
    return TEXT(
        "%s%s%s%s%s%s%s%s", constraint->is_match_full ? ", match full" : "",
        constraint->included.count > 0
            ? TEXT(", including (%s)", spelling_names(printer->arena, &constraint->included))
            : "",
        constraint->has_nulls_not_distinct ? ", nulls not distinct" : "",
        index_storage_phrases(printer, constraint->storage), timings[constraint->timing],
        constraint->is_no_inherit ? ", no inherit" : "",
        constraint->is_not_enforced ? ", not enforced" : "",
        constraint->is_not_valid ? ", not valid" : "");
}

const char *constraint_option_phrases(Printer *printer, const Constraint *constraint) {
    return TEXT("%s%s", clause_phrases(printer, constraint),
                printer_named(printer, "described as", constraint->comment, NULL));
}

const char *constraint_relation_phrases(Printer *printer, const Constraint *key) {
    return TEXT("%s%s", clause_phrases(printer, key),
                printer_named(printer, "constraint described as", key->comment, NULL));
}

static void print_reference(Printer *printer, const Constraint *key, const Table *target,
                            const char *named) {
    static const char *const actions[] = {[ACTION_RESTRICT] = "restrict",
                                          [ACTION_CASCADE] = "cascade",
                                          [ACTION_SET_NULL] = "set null",
                                          [ACTION_SET_DEFAULT] = "set default"};
    const Constraint *primary = table_primary_key(target);
    PRINT("- (%s) refers to %s", constraint_column_phrases(printer, key),
          printer_title(printer, target->name)->singular);
    if (primary == NULL || key->is_temporal ||
        !strings_equal(&primary->columns, &key->target_columns)) {
        PRINT(" (%s)", column_list(printer, key, &key->target_columns));
    }
    PRINT("%s", named);
    if (key->on_delete != ACTION_NO_ACTION) {
        PRINT(", on delete %s", actions[key->on_delete]);
    }
    if (key->cleared.count > 0) {
        PRINT(" (%s)", spelling_names(printer->arena, &key->cleared));
    }
    if (key->on_update != ACTION_NO_ACTION) {
        PRINT(", on update %s", actions[key->on_update]);
    }
    PRINT("%s\n", constraint_option_phrases(printer, key));
}

void constraint_print(Printer *printer, const Constraint *constraint, bool needs_name) {
    Arena *arena = printer->arena;
    const char *named = printer_named(
        printer, "named", constraint->name,
        needs_name ? NULL : constraint_kind.derivation->usual(arena, &constraint->object));
    const Table *target = schema_table(&printer->index, constraint->target);
    if (constraint->kind == CONSTRAINT_UNIQUE) {
        PRINT("- unique on (%s)%s%s\n", constraint_column_phrases(printer, constraint), named,
              constraint_option_phrases(printer, constraint));
    } else if (constraint->kind == CONSTRAINT_CHECK) {
        PRINT("- check %s: %s%s\n", spelling_name(arena, constraint->name),
              spelling_sql(arena, constraint->sql), constraint_option_phrases(printer, constraint));
    } else if (constraint->kind == CONSTRAINT_FOREIGN_KEY && target != NULL &&
               printer_title(printer, target->name) != NULL) {
        print_reference(printer, constraint, target, named);
    } else {
        const char *sql = TEXT("%s%s", constraint_definition(arena, ENGINE_POSTGRES, constraint),
                               constraint->is_not_valid ? " NOT VALID" : "");
        PRINT("- constraint %s: %s%s\n", spelling_name(arena, constraint->name),
              spelling_sql(arena, sql),
              printer_named(printer, "described as", constraint->comment, NULL));
    }
}

#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/composite/composite.h"
#include "migrate/steps/attachments.h"
#include "migrate/steps/blocks.h"

static const char *attribute_address(Writer *writer, const Object *object) {
    return SQL("COLUMN %s.%s", QUALIFIED(object->parent->name), NAME(object->name.name));
}

static void write_attribute_move(Writer *writer, const Move *move) {
    EMIT("ALTER TYPE %s RENAME ATTRIBUTE %s TO %s;", QUALIFIED(move->object), NAME(move->member),
         NAME(move->to));
}

const SqlRules attribute_postgres = {.write_move = write_attribute_move,
                                     .address = attribute_address};

static const char *address(Writer *writer, const Object *object) {
    return SQL("TYPE %s", QUALIFIED(object->name));
}

static const char *define(Writer *writer, const Object *attribute) {
    return SQL("%s %s", NAME(attribute->name.name), postgres_written_type(writer, attribute));
}

/* The conversion copies the attributes that it knows of. */
static void write_attribute_check(Writer *writer, const Change *change) {
    blocks_write_helper(
        writer, "",
        SQL("  IF (SELECT count(*) FROM pg_attribute WHERE attrelid = to_regclass(%s)\n"
            "    AND NOT attisdropped) > %zu THEN\n"
            "    RAISE dependent_objects_still_exist USING MESSAGE = %s,\n"
            "      HINT = 'Its values would be lost. Declare it, or drop it in up.pre.sql.';\n"
            "  END IF;\n",
            LITERAL(writer_current_name(writer, change->pair)),
            old_composite(change)->attributes.count,
            LITERAL(SQL("the type %s has an attribute that ddl.dsl does not declare",
                        change_label(writer->arena, change->from)))));
}

static void write_create(Writer *writer, const Change *change) {
    Strings lines = {0};
    MEMBERS_EACH(attribute, change->to) {
        VECTOR_PUSH(writer->arena, lines, define(writer, attribute));
    }
    if (change->from != NULL) {
        write_attribute_check(writer, change);
    }
    EMIT("CREATE %s AS (%s%s\n);", address(writer, change->to), lines.count > 0 ? "\n  " : "",
         strings_join(writer->arena, &lines, ",\n  "));
    writer_first_comment(writer, change->to);
    MEMBERS_EACH(attribute, change->to) {
        writer_first_comment(writer, attribute);
    }
}

static void write_marks(Writer *writer, const Pair *pair) {
    OBJECTS_EACH(change, *writer_changes_of(writer, pair)) {
        writer_mark(writer, change);
    }
}

static void write_drop(Writer *writer, const Change *change) {
    write_marks(writer, change->pair);
    EMIT("DROP TYPE IF EXISTS %s;", writer_current_name(writer, change->pair));
}

static void write_alterations(Writer *writer, const Change *change) {
    Strings actions = {0};
    PAIRS_EACH(attribute, change->pair, &attribute_kind) {
        if (attribute->to == NULL) {
            VECTOR_PUSH(writer->arena, actions,
                        SQL("DROP ATTRIBUTE %s", NAME(writer_current_member(writer, attribute))));
        }
    }
    MEMBERS_EACH(wanted, change->to) {
        const Pair *attribute = pair_new_member(change->pair, &attribute_kind, wanted->name.name);
        if (attribute->from == NULL) {
            VECTOR_PUSH(writer->arena, actions, SQL("ADD ATTRIBUTE %s", define(writer, wanted)));
        } else if (attribute_is_retyped(attribute)) {
            VECTOR_PUSH(writer->arena, actions,
                        SQL("ALTER ATTRIBUTE %s TYPE %s", NAME(wanted->name.name),
                            postgres_written_type(writer, wanted)));
        }
    }
    if (actions.count == 0) {
        return;
    }
    write_marks(writer, change->pair);
    EMIT("ALTER %s%s%s;", address(writer, change->to), actions.count > 1 ? "\n  " : " ",
         strings_join(writer->arena, &actions, ",\n  "));
    PAIRS_EACH(attribute, change->pair, &attribute_kind) {
        if (attribute->from == NULL) {
            writer_first_comment(writer, attribute->to);
        }
    }
}

static void plan(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_DROP_TYPE, write_drop, PRIORITY_ADD_TYPE,
                          write_create);
    if (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES) {
        writer_schedule(writer, change, PRIORITY_ADD_VALUE, write_alterations);
    }
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = {"pg_type",
                            SQL("c.oid = to_regtype(%s)", LITERAL(QUALIFIED(pair->from->name)))};
    attachments_add_comment(writer, queries, row, pair);
    attachments_add_privileges(writer, queries, row,
                               (Privileges){address(writer, pair->to), "typacl", "typowner", 'T'});
}

const SqlRules composite_postgres = {.plan = plan, .address = address, .remember = remember};

/* After the swap each twin takes the name and the role of what it stands in for. */
#include "migrate/shadow/shadow.h"

static const char *definition_of(Writer *writer, const Object *member) {
    return writer_rules(writer, &constraint_kind)->define(writer, member);
}

static void write_own_twin(Writer *writer, const Object *member) {
    const char *table = QUALIFIED(member->parent->name);
    const char *twin = gentle_shadow_name(writer->arena, member->name.name);
    const char *name = NAME(member->name.name);
    const Constraint key = as_constraint(member) != NULL
                               ? constraint_unfold(writer->arena, as_constraint(member))
                               : (Constraint){0};
    if (member->kind != &index_kind && !constraint_has_index(&key)) {
        EMIT("ALTER TABLE %s RENAME CONSTRAINT %s TO %s;", table, NAME(twin), name);
        return;
    }
    EMIT("ALTER INDEX %s RENAME TO %s;",
         quote_qualified(writer->arena, member->parent->name.space, twin), name);
    if (member->kind != &index_kind) {
        EMIT("ALTER TABLE %s ADD CONSTRAINT %s %s USING INDEX %s;", table, name,
             key.kind == CONSTRAINT_UNIQUE ? "UNIQUE" : "PRIMARY KEY", name);
    }
}

/* A foreign key finds its partitions' parts by itself. An index is made empty, and given them. */
static void write_over_parts(Writer *writer, const Pair *table, const Object *member) {
    const char *name = QUALIFIED(member->parent->name);
    Index index = member->kind == &index_kind ? *as_index(member) : (Index){0};
    if (member->kind == &index_kind) {
        index.predicate = writer_user_sql(writer, FRAGMENT_EXPRESSION, index.predicate);
        index.sql = writer_user_sql(writer, FRAGMENT_INDEX, index.sql);
        EMIT("CREATE %sINDEX %s ON ONLY %s %s;", index.is_unique ? "UNIQUE " : "", NAME(index.name),
             name, index_definition(writer->arena, &index));
    } else if (as_constraint(member)->target.name != NULL) {
        EMIT("ALTER TABLE %s ADD %s;", name, definition_of(writer, member));
        return;
    } else {
        EMIT("ALTER TABLE ONLY %s ADD %s;", name, definition_of(writer, member));
    }
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        EMIT("ALTER INDEX %s ATTACH PARTITION %s;", QUALIFIED(object_name(member)),
             QUALIFIED(object_name(copy_find(partition->to, member))));
    }
}

static void write_member(Writer *writer, const Pair *table, const Object *member) {
    if (storage_of(table->to)->partition_key == NULL || copy_is_check(writer->arena, member)) {
        write_own_twin(writer, member);
    } else {
        OBJECTS_EACH(partition, family_of(table)->partitions) {
            write_member(writer, partition, copy_find(partition->to, member));
        }
        write_over_parts(writer, table, member);
    }
    const Index *index = as_index(member);
    for (size_t place = 0; index != NULL && place < index->statistics.count; place++) {
        const char *entry = index->statistics.items[place];
        EMIT("ALTER INDEX %s ALTER COLUMN %d SET STATISTICS %d;", QUALIFIED(object_name(member)),
             index_statistics_place(entry), index_statistics_target(entry));
    }
    writer_first_comment(writer, member);
}

void shadow_write_adoption(Writer *writer, const Change *change) {
    writer_mark(writer, change);
    write_member(writer, change->pair->parent, change->to);
}

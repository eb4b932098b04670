#include "migrate/kinds/family/namesakes.h"

#include "base/text.h"
#include "migrate/kinds/family/family.h"

/* What the partition would be called under its parent's old name. Zeroed if its name does not come
 * from its parent's. */
static QualifiedName former_name(Arena *arena, const Pair *parent, QualifiedName name) {
    QualifiedName now = parent->to->name;
    QualifiedName then = parent->from->name;
    if (!text_starts_with(name.name, now.name) || name.name[strlen(now.name)] != '_') {
        return (QualifiedName){0};
    }
    return (QualifiedName){text_equal(name.space, now.space) ? then.space : name.space,
                           arena_format(arena, "%s%s", then.name, name.name + strlen(now.name))};
}

void family_pair_namesakes(Pairing *pairing) {
    Arena *scratch = arena_child(pairing->arena);
    const SchemaIndex old_index = schema_index(scratch, pairing->from);
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        const Pair *parent = table->from == NULL ? family_new_parent(pairing, table) : NULL;
        if (parent == NULL || !pair_is_renamed(parent)) {
            continue;
        }
        const Table *old = schema_table(&old_index, former_name(scratch, parent, table->to->name));
        if (old != NULL && old->bounds != NULL && !old->is_archived &&
            qualified_equal(old->parents.items[0], parent->from->name) &&
            pairing_old(pairing, &table_kind, old->name) == NULL) {
            pairing_set_old(pairing, table, &old->object);
        }
    }
    arena_free(scratch);
}

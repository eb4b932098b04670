#include "migrate/online/forced_rows.h"

#include "migrate/kinds/constraint/constraint.h"
#include "migrate/postgres/row_access.h"

/* Both ends of each foreign key that the changes validate, as literals. `space` gets the namespace
 * of one. */
static Strings tables_that_are_read(Writer *writer, const CourseStep *step, const char **space) {
    Strings tables = {0};
    Map seen = {.arena = writer->arena};
    OBJECTS_EACH(change, step->changes) {
        const Constraint *key = change->verb == VERB_ALTER ? new_constraint(change) : NULL;
        if (key == NULL || key->target.name == NULL) {
            continue;
        }
        const QualifiedName ends[] = {key->parent->name, key->target};
        *space = key->parent->name.space;
        for (size_t index = 0; index < COUNT_OF(ends); index++) {
            const char *literal = LITERAL(QUALIFIED(ends[index]));
            if (pairing_old(step->pairing, &table_kind, ends[index]) != NULL &&
                map_add(&seen, literal)) {
                VECTOR_PUSH(writer->arena, tables, literal);
            }
        }
    }
    return tables;
}

void forced_rows_write(Writer *before, Writer *after, const Course *course, OnlineStep step,
                       bool is_undo) {
    bool is_late = step == ONLINE_ATTACH || step == ONLINE_FINISH;
    OnlineStep adding = is_late ? ONLINE_ATTACH : ONLINE_PREPARE;
    OnlineStep validating = is_late ? ONLINE_FINISH : ONLINE_VALIDATE;
    if ((step != adding && step != validating) || !course_has_step(course, adding)) {
        return;
    }
    QualifiedName name = {NULL, arena_format(after->arena, SHADOW_PREFIX ":%skeys%s",
                                             is_late ? "late_" : "",
                                             course->edit.is_undo ? "_back" : "")};
    const Strings tables = tables_that_are_read(after, &course->steps[validating], &name.space);
    if (tables.count == 0) {
        return;
    }
    if ((step == adding) != is_undo) {
        row_access_write(after, &tables, name);
    } else if (is_undo) {
        row_access_write_drop(before, name);
    } else {
        row_access_write_use(before);
        row_access_write_drop(after, name);
    }
}

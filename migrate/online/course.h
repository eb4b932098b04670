/* The steps that carry out one edit, or its undo, with the changes of each. */
#ifndef MIGRATE_ONLINE_COURSE_H
#define MIGRATE_ONLINE_COURSE_H

#include "migrate/online/kept.h"

typedef struct {
    Pairing *pairing;
    ChangeList changes;
} CourseStep;

typedef struct {
    OnlineEdit edit;
    CourseStep steps[ONLINE_STEP_COUNT];
    ObjectList frozen; /* the kept tables and columns that take no more writes */
} Course;

/* `changes` are the pairing's. `restored` is for an undo, and may be NULL. */
Course *course_plan(const Planner *planner, const Pairing *pairing, const ChangeList *changes,
                    const Map *restored);
/* As kept_split, for an edit that is yet to be planned. */
KeptPairings course_keep(const Planner *planner, const Pairing *pairing, const ChangeList *changes);
/* One whose only step is ONLINE_DROP, with those changes. */
Course *course_of_drops(const Planner *planner, Pairing *pairing, const ChangeList *changes);
/* Whether the step has a change to make, or something to do for a fill. */
bool course_has_step(const Course *course, OnlineStep step);
/* Whether it makes or removes the fill's triggers. */
bool course_touches_fill(const Fill *fill, OnlineStep step);
/* A writer for statements that go with the pairing's. */
Writer course_writer(const Planner *planner, Pairing *pairing);

#endif

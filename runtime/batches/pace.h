/* How many rows the next batch takes, so that it lasts about as long as the manifest asks. */
#ifndef RUNTIME_BATCHES_PACE_H
#define RUNTIME_BATCHES_PACE_H

#include <stdbool.h>

/* Times are in milliseconds. */
typedef struct {
    long size;
    double time;         /* that a batch should take */
    double overhead;     /* what a batch of a single row is taken to need */
    double ceiling;      /* for the size */
    long single_batches; /* how many more take one row, if they stay slow */
    long setback;        /* what that count was last set to */
} Pace;

Pace pace_start(long time);
/* After a batch that took `elapsed`. It changed `changed` of the `size` rows that it went over. */
void pace_adapt(Pace *pace, double elapsed, long changed);
/* After one that was rolled back. False if it had a single row already. */
bool pace_shrink(Pace *pace);
/* After how long a batch is given up for a smaller one. 0, for never, if it has a single row. */
long pace_limit(const Pace *pace);

#endif

#include "runtime/batches/pace.h"

enum {
    FIRST_SIZE = 16,
    /* A batch may go over this many rows until one has changed some, and from then on at least. */
    FIRST_CEILING = 8000,
    LOWEST_CEILING = 1000,
    LONGEST_SETBACK = 64,
    LARGEST_SIZE = 1000000,
    GROWTH = 2,
    SHRINKAGE = 4,
    LIMIT_FACTOR = 2,
    /* Below this, a limit would be met by chance on a busy server. */
    SHORTEST_LIMIT = 50
};

static const double HEADROOM = 1.5;
static const double CLEAR_ROOM = 1.25;
static const double SHORTEST_TIME = 0.01;

static double least(double left, double right) {
    return left < right ? left : right;
}

static double greatest(double left, double right) {
    return left > right ? left : right;
}

Pace pace_start(long time) {
    return (Pace){FIRST_SIZE, (double)time, .ceiling = FIRST_CEILING};
}

/* A statement may take 200 ms for one row and 210 ms for a thousand, as when it joins a large
 * aggregate. To aim at 50 ms would then leave it with one row in each batch. */
static double target(const Pace *pace) {
    return greatest(pace->time, pace->overhead * HEADROOM);
}

/* Rows that need nothing pass quickly, and say nothing of those after them. So the size also stays
 * near the number of rows that are known to be changed in time. */
void pace_adapt(Pace *pace, double elapsed, long changed) {
    /* A batch that is only a little faster may have been lucky. */
    if (pace->size == 1 || elapsed * GROWTH < pace->overhead) {
        pace->overhead = elapsed;
    }
    double ratio = target(pace) / greatest(elapsed, SHORTEST_TIME);
    if (changed > 0) {
        pace->ceiling = greatest(LOWEST_CEILING, (double)changed * ratio * HEADROOM);
    }
    double size = (double)pace->size * least(ratio, GROWTH);
    /* Rounding down would keep a small size from growing. */
    size = ratio >= CLEAR_ROOM ? greatest(size, (double)pace->size + 1) : size;
    /* Each time that two rows turn out too slow, it is longer until they are tried again. */
    if (pace->size == 2 && ratio < 1) {
        pace->setback = (long)least((double)pace->setback * GROWTH + 2, LONGEST_SETBACK);
        pace->single_batches = pace->setback;
    } else if (pace->size > 2) {
        pace->setback = 0;
    }
    pace->single_batches = elapsed * GROWTH > pace->time ? pace->single_batches - 1 : 0;
    pace->size = pace->single_batches > 0
                     ? 1
                     : (long)greatest(1, least(size, least(pace->ceiling, LARGEST_SIZE)));
}

bool pace_shrink(Pace *pace) {
    bool can_shrink = pace->size > 1;
    pace->size = pace->size > SHRINKAGE ? pace->size / SHRINKAGE : 1;
    return can_shrink;
}

long pace_limit(const Pace *pace) {
    return pace->size == 1 ? 0 : (long)greatest(SHORTEST_LIMIT, target(pace) * LIMIT_FACTOR);
}

#include "runtime/batches/pace.h"

enum {
    FIRST_SIZE = 16,
    /* A batch may go over this many rows, however few of them the last one had to change. */
    SPARSE_SIZE = 1000,
    LARGEST_SIZE = 1000000,
    GROWTH = 2,
    SHRINKAGE = 4,
    LIMIT_FACTOR = 2,
    /* Below this, a limit would be met by chance on a busy server. */
    SHORTEST_LIMIT = 50
};

static const double HEADROOM = 1.5;
static const double SHORTEST_TIME = 0.01;

static double least(double left, double right) {
    return left < right ? left : right;
}

static double greatest(double left, double right) {
    return left > right ? left : right;
}

Pace pace_start(long time) {
    return (Pace){FIRST_SIZE, (double)time, 0};
}

/* A statement may take 200 ms for one row and 210 ms for a thousand, as when it joins a large
 * aggregate. To aim at 50 ms would then leave it with one row in each batch. */
static double target(const Pace *pace) {
    return greatest(pace->time, pace->overhead * HEADROOM);
}

/* Rows that need nothing pass quickly, and say nothing of those after them. So the size also stays
 * near the number of rows that are known to be changed in time. */
void pace_adapt(Pace *pace, double elapsed, double changed) {
    pace->overhead = pace->size == 1 ? elapsed : least(pace->overhead, elapsed);
    double ratio = target(pace) / greatest(elapsed, SHORTEST_TIME);
    double size = (double)pace->size * least(ratio, GROWTH);
    size = least(size, greatest(SPARSE_SIZE, changed * ratio * HEADROOM));
    /* Without this, rounding would keep a small size from growing. */
    if (ratio >= HEADROOM - SHORTEST_TIME && pace->size == 1) {
        size = GROWTH;
    }
    pace->size = (long)greatest(1, least(size, LARGEST_SIZE));
}

bool pace_shrink(Pace *pace) {
    bool can_shrink = pace->size > 1;
    pace->size = pace->size > SHRINKAGE ? pace->size / SHRINKAGE : 1;
    return can_shrink;
}

long pace_limit(const Pace *pace) {
    return pace->size == 1 ? 0 : (long)greatest(SHORTEST_LIMIT, target(pace) * LIMIT_FACTOR);
}

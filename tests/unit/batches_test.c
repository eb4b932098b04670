#include "base/text.h"
#include "migrate/sql/batched_update.h"
#include "runtime/batches/pace.h"
#include "tests/test.h"

static bool is_repeatable(Arena *arena, const char *rest) {
    BatchedUpdate update;
    batched_update_read(arena, arena_format(arena, "UPDATE /* framework:batches */ t %s", rest),
                        &update);
    return update.is_repeatable;
}

/* Runs batches in which each row is changed, and returns the size that they come to. */
static long settle(Pace *pace, double overhead, double each_row, int count) {
    for (; count > 0; count--) {
        double elapsed = overhead + each_row * (double)pace->size;
        if (pace_limit(pace) > 0 && elapsed > (double)pace_limit(pace)) {
            pace_shrink(pace);
        } else {
            pace_adapt(pace, elapsed, pace->size);
        }
    }
    return pace->size;
}

TEST(batched_update_ends_clauses_only_at_their_keywords) {
    BatchedUpdate update;
    const char *problem = batched_update_read(
        context->arena,
        "UPDATE /* framework:batches */ Shop.\"T\" x SET a[1] = b IS DISTINCT FROM x.from, "
        "(\"C\", d) = (SELECT 1, 2 FROM u WHERE true), e = 1. FROM v WHERE ' returning ' = f",
        &update);
    EXPECT(problem == NULL);
    EXPECT_TEXT(update.table, "\"shop\".\"T\"");
    EXPECT_TEXT(update.alias, "\"x\"");
    EXPECT_TEXT(strings_join(context->arena, &update.columns, " "), "a C d e");
    EXPECT_TEXT(update.sources, "v");
    EXPECT_TEXT(update.condition, " ' returning ' = f");
}

TEST(batched_update_knows_what_may_be_repeated) {
    EXPECT(is_repeatable(context->arena, "SET a = lower(t.b) WHERE a <> b"));
    EXPECT(is_repeatable(context->arena, "SET a = coalesce(a, 0) WHERE b AND a IS NULL"));
    EXPECT(!is_repeatable(context->arena, "SET a = coalesce(a, 0) + 1 WHERE b OR a IS NULL"));
    EXPECT(!is_repeatable(context->arena, "SET a = b, b = 1"));
    EXPECT(!is_repeatable(context->arena, "SET a = to_jsonb(t)"));
    EXPECT(!is_repeatable(context->arena, "SET a = u.b FROM (SELECT id, a + 1 AS b FROM t) u"));
}

TEST(pace_finds_the_size_that_fits_the_time) {
    Pace pace = pace_start(50);
    long size = settle(&pace, 0, 0.01, 20);
    EXPECT(size > 4900 && size <= 5000);
    EXPECT(settle(&pace, 0, 1, 6) <= 50);
}

TEST(pace_grows_past_a_cost_that_each_batch_has) {
    Pace pace = pace_start(50);
    EXPECT(settle(&pace, 300, 0.01, 60) > 5000);
}

TEST(pace_grows_although_that_cost_varies) {
    Pace pace = pace_start(50);
    for (int batch = 0; batch < 80; batch++) {
        settle(&pace, 200 + batch * 7 % 5 * 50, 0.01, 1);
    }
    EXPECT(pace.size > 1000);
}

TEST(pace_keeps_slow_rows_apart) {
    Pace pace = pace_start(50);
    long rows = 0;
    settle(&pace, 0, 400, 2);
    for (int batch = 0; batch < 100; batch++) {
        rows += settle(&pace, 0, 400, 1);
    }
    EXPECT(rows <= 106);
    EXPECT(settle(&pace, 0, 0.01, 20) > 1000);
}

TEST(pace_does_not_trust_rows_that_need_nothing) {
    Pace pace = pace_start(50);
    long size = settle(&pace, 0, 0.025, 20);
    for (int batch = 0; batch < 20; batch++) {
        pace_adapt(&pace, 0.1, 0);
    }
    EXPECT(pace.size < size * 2);
}

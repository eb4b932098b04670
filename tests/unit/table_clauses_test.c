#include "migrate/kinds/storage/options.h"
#include "migrate/kinds/table/partitioning.h"
#include "migrate/store/items.h"
#include "tests/unit/schemas.h"

#define SHOPS "Shop[s]:\n- has code as number and unique\n- has size as number\n"

static const Schema *shops_with(Context *context, const char *item) {
    return test_schema(context, arena_format(context->arena, SHOPS "- %s\n", item));
}

static size_t count_changes(Context *context, const char *before, const char *after) {
    return test_plan(context, shops_with(context, before), shops_with(context, after))
        .changes.count;
}

TEST(a_phrase_and_its_sql_are_one_object) {
    static const char *const alike[][2] = {
        {"unique on (size), named k, including (code), nulls not distinct, initially deferred",
         "constraint k: `UNIQUE NULLS NOT DISTINCT (size) INCLUDE (code) INITIALLY DEFERRED`"},
        {"(size) refers to Shop, named k, match full, on delete set null (size), deferrable",
         "constraint k: `FOREIGN KEY (size) REFERENCES shops MATCH FULL ON DELETE SET NULL (size) "
         "DEFERRABLE`"},
        {"check k: `size > 0`, no inherit, not valid",
         "constraint k: `CHECK (size > 0) NO INHERIT NOT VALID`"},
        {"index on (size descending) where `code > 0`, named k, stored with `fillfactor = 70`",
         "index k: `USING btree (size DESC) WITH (fillfactor='70') WHERE code > 0`"},
    };
    for (size_t index = 0; index < COUNT_OF(alike); index++) {
        EXPECT(count_changes(context, alike[index][0], alike[index][1]) == 0);
        EXPECT(count_changes(context, alike[index][1], alike[index][0]) == 0);
        EXPECT(items_version(context->arena, shops_with(context, alike[index][0]), NULL) == 2);
        EXPECT(items_version(context->arena, shops_with(context, alike[index][1]), NULL) == 1);
    }
    EXPECT(count_changes(context, "unique on (size), named k",
                         "constraint k: `UNIQUE (size) DEFERRABLE`") > 0);
}

static bool loosens(Context *context, const char *before, const char *after) {
    static const char view[] = SHOPS "View Code[s]:\n- query: `SELECT code FROM shops`\n"
                                     "- stored with `%s`\n";
    const Stage stage = test_stage(context, arena_format(context->arena, view, before),
                                   arena_format(context->arena, view, after));
    return (stage.up.items[0]->hazards & HAZARD_LOOSENS) != 0;
}

TEST(a_weaker_view_option_loosens_access) {
    EXPECT(loosens(context, "security_barrier", "security_barrier = off"));
    EXPECT(loosens(context, "security_invoker = true", "security_barrier"));
    EXPECT(loosens(context, "check_option = cascaded", "check_option = local"));
    EXPECT(!loosens(context, "check_option = local", "check_option = cascaded"));
    EXPECT(!loosens(context, "security_barrier = false", "security_invoker"));
}

static const char *spelt(Context *context, const char *text) {
    const Options options = options_read(context->arena, text);
    return options_text(context->arena, &options);
}

TEST(options_have_one_spelling) {
    EXPECT_TEXT(spelt(context, "FillFactor='70',toast.vacuum_truncate, a = -0.5, b = 'it''s'"),
                "fillfactor = 70, toast.vacuum_truncate = true, a = -0.5, b = 'it''s'");
    EXPECT(spelt(context, "a = 1, a = 2") == NULL);
    EXPECT(spelt(context, "a = 1); DROP TABLE t; --") == NULL);
    EXPECT(spelt(context, "a = 1 2") == NULL);
}

TEST(a_range_is_compared_up_to_its_first_infinite_value) {
    EXPECT_TEXT(bounds_condition(context->arena, "'t'", "RANGE (a, lower(b) text_ops)",
                                 "FROM (1, 'x') TO (2, MAXVALUE)"),
                "num_nulls(a, lower(b)) = 0 AND (a, lower(b)) >= (1, 'x') AND (a) <= (2)");
    EXPECT_TEXT(bounds_condition(context->arena, "'t'", "RANGE (a)", "FROM (MINVALUE) TO (5)"),
                "num_nulls(a) = 0 AND (a) < (5)");
}

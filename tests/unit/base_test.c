#include "base/hash.h"
#include "base/json_read.h"
#include "base/json_write.h"
#include "base/map.h"
#include "base/order.h"
#include "base/source.h"
#include "base/text.h"
#include "tests/test.h"

TEST(a_map_keeps_its_keys_as_it_grows) {
    Map map = {.arena = context->arena};
    for (int number = 0; number < 5000; number++) {
        const char *key = arena_format(context->arena, "%d", number);
        map_put(&map, key, key);
    }
    map_put(&map, "17", NULL);
    EXPECT_TEXT(map_get(&map, "4999"), "4999");
    EXPECT_TEXT(map_get(&map, "17"), NULL);
    EXPECT(map_add(&map, "17"));
    EXPECT(!map_add(&map, "18"));
}

TEST(the_hash_is_sha_256) {
    EXPECT_TEXT(hash_labelled(context->arena, "abc", 3),
                "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST(durations_have_units_and_bounds) {
    long milliseconds = 0;
    EXPECT(text_to_milliseconds("5m", &milliseconds) && milliseconds == 300000);
    EXPECT(text_to_milliseconds("2", &milliseconds) && milliseconds == 2000);
    EXPECT(!text_to_milliseconds("-1s", &milliseconds));
    EXPECT(!text_to_milliseconds("99999999999999999h", &milliseconds));
}

TEST(a_cut_splits_no_character) {
    EXPECT_NUMBER(text_fit("a\u00e9b", 2), 1);
    EXPECT_NUMBER(text_fit("a\u00e9b", 3), 3);
}

TEST(any_text_survives_json) {
    const char *text = "\"\\\n\x01 \u00e9 </";
    JsonWriter json = json_writer(context->arena, JSON_COMPACT);
    json_put_string(&json, NULL, text);
    EXPECT_TEXT(json_text(json_read_text(context->arena, json_finish(&json))), text);
}

TEST(columns_count_characters_after_decoding) {
    static const char bytes[] = "a\r\n\xe9\xe9x";
    const Source *source = source_decode(context, "file", bytes, sizeof bytes - 1);
    REQUIRE(source != NULL);
    EXPECT_TEXT(source->text, "a\n\u00e9\u00e9x");
    Location location = source_locate(source, source->length - 1);
    EXPECT_NUMBER(location.line, 2);
    EXPECT_NUMBER(location.column, 3);
}

TEST(an_order_meets_needs_and_survives_a_cycle) {
    Positions needs[3] = {0};
    VECTOR_PUSH(context->arena, needs[0], 2);
    VECTOR_PUSH(context->arena, needs[1], 1);
    Positions order = order_by_needs(context->arena, needs, 3);
    REQUIRE(order.count == 3);
    EXPECT(order.items[0] == 2 && order.items[1] == 0 && order.items[2] == 1);
}

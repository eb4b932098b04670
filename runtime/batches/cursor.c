#include "runtime/batches/cursor.h"

#include "base/json_read.h"
#include "base/json_write.h"

enum {
    WHOLE = 100
};

BatchCursor cursor_read(Arena *arena, const char *json) {
    const json_object *root = json != NULL ? json_read_text(arena, json) : NULL;
    return (BatchCursor){.statement = json_get_string(root, "statement"),
                         .order = json_get_string(root, "order"),
                         .is_repeatable = json_get_boolean(root, "repeatable", false),
                         .is_finished = json_get_boolean(root, "finished", false),
                         .table = json_get_integer(root, "table", 0),
                         .partition = json_get_integer(root, "partition", 0),
                         .last = json_get_strings(arena, root, "last"),
                         .highest = json_get_strings(arena, root, "highest"),
                         .place = json_get_integer(root, "place", 0),
                         .place_count = json_get_integer(root, "places", 0),
                         .rows = json_get_integer(root, "rows", 0),
                         .estimate = json_get_integer(root, "estimate", 0)};
}

const char *cursor_write(Arena *arena, const BatchCursor *cursor) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    json_put_string(&json, "statement", cursor->statement);
    json_put_string(&json, "order", cursor->order);
    json_put_flag(&json, "repeatable", cursor->is_repeatable);
    json_put_flag(&json, "finished", cursor->is_finished);
    if (cursor->partition != 0) {
        json_put_integer(&json, "table", cursor->table);
        json_put_integer(&json, "partition", cursor->partition);
    }
    if (cursor->highest.count > 0) {
        json_put_strings(&json, "last", &cursor->last);
        json_put_strings(&json, "highest", &cursor->highest);
    } else {
        json_put_integer(&json, "place", cursor->place);
        json_put_integer(&json, "places", cursor->place_count);
    }
    json_put_integer(&json, "rows", cursor->rows);
    json_put_integer(&json, "estimate", cursor->estimate);
    json_end_object(&json);
    return json_finish(&json);
}

long cursor_percent(const BatchCursor *cursor) {
    bool is_whole = cursor->partition == 0;
    long percent = is_whole && cursor->place_count > 0 ? cursor->place * WHOLE / cursor->place_count
                   : cursor->estimate > 0              ? cursor->rows * WHOLE / cursor->estimate
                                                       : -1;
    return is_whole && cursor->is_finished ? WHOLE : percent < WHOLE ? percent : WHOLE - 1;
}

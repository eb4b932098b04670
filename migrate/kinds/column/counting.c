#include "migrate/kinds/column/counting.h"

#include "migrate/steps/blocks.h"

#include <errno.h>

/* A JSON number would lose digits in many readers, so it is stored as text. */
static void put_number(JsonWriter *json, const char *key, WholeNumber number) {
    if (number.is_set) {
        json_put_string(json, key, arena_format(json->buffer.arena, "%lld", number.value));
    }
}

static WholeNumber get_number(Members *item, const char *key) {
    const char *text = members_text(item, key, MEMBER_OPTIONAL);
    if (text == NULL) {
        return (WholeNumber){0};
    }
    char *end = NULL;
    errno = 0;
    long long value = strtoll(text, &end, 10);
    if (end == text || *end != '\0' || errno != 0) {
        members_fail(item, key, "is not a whole number");
    }
    return (WholeNumber){true, value};
}

static void write_number(JsonWriter *json, const Field *field, const void *value) {
    put_number(json, field->key, *(const WholeNumber *)value);
}

static void read_number(Members *item, const Field *field, MemberNeed need, void *value) {
    (void)need;
    *(WholeNumber *)value = get_number(item, field->key);
}

static bool same_number(const void *left, const void *right) {
    const WholeNumber *first = left;
    const WholeNumber *second = right;
    return first->is_set == second->is_set && (!first->is_set || first->value == second->value);
}

const Codec codec_whole_number = {write_number, read_number, .equal = same_number};

static void write_counting(JsonWriter *json, const Field *field, const void *value) {
    const Counting *counting = value;
    if (counting_is_plain(counting)) {
        return;
    }
    json_begin_object(json, field->key);
    put_number(json, "start", counting->start);
    put_number(json, "step", counting->step);
    put_number(json, "least", counting->least);
    put_number(json, "most", counting->most);
    put_number(json, "cache", counting->cache);
    json_put_flag(json, "cycling", counting->is_cycling);
    json_end_object(json);
}

static void read_counting(Members *item, const Field *field, MemberNeed need, void *value) {
    Counting *counting = value;
    json_object *object = members_get(item, field->key, json_type_object, need);
    if (object == NULL) {
        return;
    }
    Members members = members_nested(item, object);
    counting->start = get_number(&members, "start");
    counting->step = get_number(&members, "step");
    counting->least = get_number(&members, "least");
    counting->most = get_number(&members, "most");
    counting->cache = get_number(&members, "cache");
    counting->is_cycling = members_flag(&members, "cycling");
    members_finish(&members);
}

static bool same_counting(const void *left, const void *right) {
    const Counting *first = left;
    const Counting *second = right;
    return same_number(&first->start, &second->start) && same_number(&first->step, &second->step) &&
           same_number(&first->least, &second->least) && same_number(&first->most, &second->most) &&
           same_number(&first->cache, &second->cache) && first->is_cycling == second->is_cycling;
}

const Codec codec_counting = {write_counting, read_counting, .equal = same_counting};

bool counting_is_plain(const Counting *counting) {
    return same_counting(counting, &(Counting){0});
}

long long counting_largest(TypeKind type) {
    return type == TYPE_SMALLINT ? INT16_MAX : type == TYPE_INTEGER ? INT32_MAX : INT64_MAX;
}

static WholeNumber or_else(WholeNumber number, long long usual) {
    return number.is_set ? number : (WholeNumber){true, usual};
}

Counting counting_complete(Counting counting, TypeKind type) {
    counting.step = or_else(counting.step, 1);
    bool ascends = counting.step.value > 0;
    counting.least = or_else(counting.least, ascends ? 1 : -counting_largest(type) - 1);
    counting.most = or_else(counting.most, ascends ? counting_largest(type) : -1);
    counting.start = or_else(counting.start, ascends ? counting.least.value : counting.most.value);
    counting.cache = or_else(counting.cache, 1);
    return counting;
}

static WholeNumber unless(WholeNumber number, WholeNumber usual) {
    return number.value != usual.value ? number : (WholeNumber){0};
}

Counting counting_reduce(Counting counting, TypeKind type) {
    const Counting full = counting_complete(counting, type);
    const Counting usual = counting_complete((Counting){.step = full.step}, type);
    const WholeNumber one = {true, 1};
    return (Counting){unless(full.start, full.step.value > 0 ? full.least : full.most),
                      unless(full.step, one),
                      unless(full.least, usual.least),
                      unless(full.most, usual.most),
                      unless(full.cache, one),
                      full.is_cycling};
}

static void append(Buffer *text, const char *words, WholeNumber number) {
    if (number.is_set) {
        buffer_format(text, "%s %lld", words, number.value);
    }
}

const char *counting_phrases(Arena *arena, const Counting *counting) {
    Buffer text = {.arena = arena};
    bool is_range = counting->least.is_set && counting->most.is_set;
    append(&text, ", from", counting->start);
    append(&text, ", by", counting->step);
    append(&text, is_range ? ", between" : ", at least", counting->least);
    append(&text, is_range ? " and" : ", at most", counting->most);
    buffer_append(&text, counting->is_cycling ? ", cycling" : "");
    append(&text, ", caching", counting->cache);
    return buffer_text(&text);
}

const char *counting_clauses(Arena *arena, const Counting *counting) {
    Buffer sql = {.arena = arena};
    append(&sql, " INCREMENT BY", counting->step);
    append(&sql, " MINVALUE", counting->least);
    append(&sql, " MAXVALUE", counting->most);
    append(&sql, " START WITH", counting->start);
    append(&sql, " CACHE", counting->cache);
    buffer_append(&sql, counting->is_cycling ? " CYCLE" : "");
    return buffer_text(&sql);
}

/* A default bound is written as NO MINVALUE, so that it is right for either type. */
static void append_bound(Buffer *sql, const char *keyword, WholeNumber wanted) {
    if (wanted.is_set) {
        buffer_format(sql, " %s %lld", keyword, wanted.value);
    } else {
        buffer_format(sql, " NO %s", keyword);
    }
}

/* Only what differs is set, and so an option that was set by hand stays. */
static const char *changed_clauses(Arena *arena, const Recounting *change, const Counting *from,
                                   const Counting *to) {
    Buffer sql = {.arena = arena};
    buffer_append(&sql, change->retyping);
    append(&sql, " INCREMENT BY", unless(to->step, from->step));
    if (from->least.value != to->least.value) {
        append_bound(&sql, "MINVALUE", change->to.least);
    }
    if (from->most.value != to->most.value) {
        append_bound(&sql, "MAXVALUE", change->to.most);
    }
    append(&sql, " START WITH", unless(to->start, from->start));
    append(&sql, " CACHE", unless(to->cache, from->cache));
    if (from->is_cycling != to->is_cycling) {
        buffer_append(&sql, to->is_cycling ? " CYCLE" : " NO CYCLE");
    }
    return buffer_text(&sql);
}

/* PostgreSQL refuses a range that leaves the position out, and takes START WITH only as a note for
 * a later RESTART. So the sequence restarts where no number can be given twice: when it has given
 * none, or when all that it has given lie before the new range. The first ALTER is for its lock. */
void counting_write_change(Writer *writer, const Recounting *change) {
    const Counting from = counting_complete(change->from, change->type);
    const Counting to = counting_complete(change->to, change->type);
    const char *clauses = changed_clauses(writer->arena, change, &from, &to);
    const char *statement = SQL("ALTER SEQUENCE %s%s", change->sequence, clauses);
    bool ascends = to.step.value > 0;
    bool turns = ascends != (from.step.value > 0);
    bool moves_on = ascends ? to.start.value > from.start.value || to.least.value > from.least.value
                            : to.start.value < from.start.value || to.most.value < from.most.value;
    bool leaves_start = from.start.value < to.least.value || from.start.value > to.most.value;
    if (!turns && !moves_on && !leaves_start) {
        if (*clauses != '\0') {
            EMIT("%s;", statement);
        }
        return;
    }
    const char *is_behind = ascends ? SQL("last_value < %lld", to.least.value)
                                    : SQL("last_value > %lld", to.most.value);
    EMIT("/* The sequence starts anew only if that gives no number twice. */");
    blocks_write(writer, "",
                 SQL("  ALTER SEQUENCE %s START WITH %lld;\n"
                     "  IF (SELECT NOT is_called AND last_value = %lld%s%s FROM %s) THEN\n"
                     "    %s RESTART;\n  ELSE\n    %s;\n  END IF;\n",
                     change->sequence, from.start.value, from.start.value, turns ? "" : " OR ",
                     turns ? "" : is_behind, change->sequence, statement, statement));
}

void counting_write_table_role(Writer *writer, const char *sequence, const char *table) {
    blocks_write_helper(
        writer, "",
        SQL("  EXECUTE format('ALTER SEQUENCE %%s OWNER TO %%s', %s,\n"
            "    (SELECT relowner::regrole FROM pg_class WHERE oid = %s::regclass));\n",
            LITERAL(sequence), LITERAL(table)));
}

#include "migrate/diff/compare.h"
#include "migrate/kinds/range/range.h"

QualifiedName multirange_usual_name(Arena *arena, QualifiedName range) {
    static const char ending[] = "_multirange";
    const char *name = range.name;
    const char *word = strstr(name, "range");
    name = word != NULL
               ? arena_format(arena, "%.*smulti%s", (int)(word - name), name, word)
               : arena_format(arena, "%.*s%s", (int)text_fit(name, NAME_LIMIT - strlen(ending)),
                              name, ending);
    return (QualifiedName){range.space, arena_copy_bytes(arena, name, text_fit(name, NAME_LIMIT))};
}

Object *multirange_new(Arena *arena, const RangeType *range) {
    Multirange *multirange = object_new(arena, &multirange_kind);
    multirange->name = range->multirange;
    multirange->range = range->name;
    multirange->span = range->span;
    return &multirange->object;
}

const Object *multirange_of(const Schema *schema, const Object *range) {
    OBJECTS_EACH(multirange, schema->multiranges) {
        if (qualified_equal(multirange->range, range->name)) {
            return &multirange->object;
        }
    }
    return NULL;
}

static void list_uses(Graph *graph, const Object *object) {
    graph_use(graph, graph_find(graph, LOOKUP_TYPE, as_multirange(object)->range), DISTURB_GONE);
}

static bool same_range(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return qualified_equal(translate_name(pairing, MENTION_TYPE, as_multirange(pair->from)->range),
                           as_multirange(pair->to)->range);
}

static const Field fields[] = {
    {"range", &codec_qualified, offsetof(Multirange, range), FIELD_REMAKES, same_range, list_uses,
     .need = MEMBER_REQUIRED, .space_key = "rangeSchema"},
};

static void follow_ranges(Pairing *pairing, const Kind *kind) {
    OBJECTS_EACH(old, pairing->from->multiranges) {
        const Pair *range = pairing_old(pairing, &range_type_kind, old->range);
        const Object *wanted =
            range != NULL && range->to != NULL ? multirange_of(pairing->to, range->to) : NULL;
        if (wanted != NULL && pairing_of(pairing, &old->object) == NULL &&
            pairing_new_named(pairing, kind, wanted->name) == NULL) {
            pairing_add(pairing, &old->object, wanted);
        }
    }
}

/* It comes and goes with its range type, so only another name is news. */
static bool judge(Pairing *pairing, Change *change) {
    change->is_incidental = change->verb != VERB_RENAME;
    return !change->is_incidental || pairing->purpose != DIFF_COMPARE;
}

static void write_nothing(Writer *writer, const Change *change) {
    (void)writer, (void)change;
}

/* The steps write nothing. They put what uses it after, or before, the range type's statements. */
static void plan(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_DROP_TYPE, write_nothing, PRIORITY_ADD_TYPE,
                          write_nothing);
}

/* PostgreSQL 13 has no such type. */
static void write_move(Writer *writer, const Move *move) {
    range_move_constructors(
        writer, move,
        SQL("  IF to_regtype(%s) IS NOT NULL THEN\n    ALTER TYPE %s %s %s;\n  END IF;\n",
            LITERAL(QUALIFIED(move->object)), QUALIFIED(move->object),
            move->is_relocation ? "SET SCHEMA" : "RENAME TO", NAME(move->to)));
}

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "TYPE", .lookups = LOOKUP_TYPE};
}

static const DiffRules diff = {
    .mentions = MENTIONED_AS(MENTION_TYPE), .pair = follow_ranges, .judge = judge};
static const SqlRules postgres = {.plan = plan, .write_move = write_move};

const Kind multirange_kind = {
    KIND_OF(multirange, Multirange),
    .word = "multirange",
    .version = 2,
    .noun = "multirange type",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .may_be_used_by = range_may_be_used_by,
    .diff = &diff,
    .sql = {&postgres},
};

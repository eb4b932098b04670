/* The statements for publications.
 *
 * A column cannot be dropped or get another type while a publication lists it or filters by it. So
 * its table leaves, and comes back. Subscribers miss what happens to its rows in between, so it
 * leaves as late and comes back as early as it can. A table that leaves for good does so first, and
 * all else is altered near the end. */
#include "migrate/kinds/publication/publication.h"
#include "migrate/statements/upkeep.h"

static const char *spell_table(const Speller *speller, const PublishedTable *table) {
    return SPELL(
        "ONLY %s%s%s", spell_name(speller, table->name),
        table->columns.count > 0 ? SPELL(" (%s)", spell_identifiers(speller, &table->columns)) : "",
        spell_optional(speller, " WHERE (", spell_sql(speller, FRAGMENT_EXPRESSION, table->filter),
                       ")"));
}

/* "" if there is nothing in either. */
static const char *spell_contents(const Speller *speller, const Strings *tables,
                                  const Strings *spaces) {
    return SPELL("%s%s%s%s%s",
                 tables->count > 1   ? "TABLE\n  "
                 : tables->count > 0 ? "TABLE "
                                     : "",
                 strings_join(speller->arena, tables, ",\n  "),
                 tables->count > 0 && spaces->count > 0 ? ",\n  " : "",
                 spaces->count > 0 ? "TABLES IN SCHEMA " : "", spell_identifiers(speller, spaces));
}

const char *publication_define(const Speller *speller, const Object *object) {
    const Publication *publication = as_publication(object);
    const Strings options = properties_spell(speller, object);
    Strings tables = {0};
    VECTOR_EACH(table, publication->tables) {
        VECTOR_PUSH(speller->arena, tables, spell_table(speller, table));
    }
    const char *contents = publication->has_all_tables
                               ? "ALL TABLES"
                               : spell_contents(speller, &tables, &publication->spaces);
    return SPELL("CREATE %s%s%s%s;", address_spell(speller, address_of(object)),
                 *contents != '\0' ? " FOR " : "", contents,
                 options.count > 0 ? SPELL("\n  WITH %s", properties_enclose(speller, &options))
                                   : "");
}

static void write_contents(Writer *writer, const Change *change, const char *verb,
                           const Strings *tables, const Strings *spaces) {
    const char *contents = spell_contents(&(Speller){writer->arena, writer, false}, tables, spaces);
    if (*contents != '\0') {
        EMIT("ALTER PUBLICATION %s %s %s;", NAME(pair_name_at(change->pair, writer->rank).name),
             verb, contents);
    }
}

/* The pairs of the table and of its columns that an entry which is to stay does not survive. */
static Pairs find_obstacles(const Pairing *pairing, const Pair *pair, const PublishedTable *old) {
    Pair *table = publication_successor(pairing, pair, old) != NULL
                      ? (Pair *)publication_table_pair(pairing, old)
                      : NULL;
    Pairs obstacles = {0};
    if (table != NULL && (table->disturbances & DISTURB_GONE) != 0) {
        VECTOR_PUSH(pairing->arena, obstacles, table);
    }
    PAIRS_EACH(column, old->columns.count > 0 || old->filter != NULL ? table : NULL, &column_kind) {
        const char *name = column->from != NULL ? column->from->name.name : NULL;
        if ((column->disturbances & (DISTURB_GONE | DISTURB_RETYPED)) != 0 && name != NULL &&
            (strings_contain(&old->columns, name) ||
             (old->filter != NULL && graph_has_word(pairing->old_graph, old->filter, name)))) {
            VECTOR_PUSH(pairing->arena, obstacles, column);
        }
    }
    return obstacles;
}

static const char *current_name(Writer *writer, const PublishedTable *old) {
    const Pair *table = publication_table_pair(writer->transition->pairing, old);
    return SQL("ONLY %s",
               table != NULL ? writer_current_name(writer, table) : QUALIFIED(old->name));
}

static void write_removals(Writer *writer, const Change *change) {
    Strings tables = {0};
    VECTOR_EACH(old, old_publication(change)->tables) {
        if (publication_successor(writer->transition->pairing, change->pair, old) == NULL) {
            VECTOR_PUSH(writer->arena, tables, current_name(writer, old));
        }
    }
    write_contents(writer, change, "DROP", &tables, &(Strings){0});
}

static void write_departures(Writer *writer, const Change *change) {
    Strings tables = {0};
    VECTOR_EACH(old, old_publication(change)->tables) {
        if (find_obstacles(writer->transition->pairing, change->pair, old).count > 0) {
            VECTOR_PUSH(writer->arena, tables, current_name(writer, old));
        }
    }
    write_contents(writer, change, "DROP", &tables, &(Strings){0});
}

/* A new list of columns or a new filter may need the new options, or the old schemas gone. */
static bool returns_early(Pairing *pairing, const Change *change, const PublishedTable *old) {
    const Publication *from = old_publication(change);
    const Publication *to = new_publication(change);
    return find_obstacles(pairing, change->pair, old).count > 0 &&
           text_equal(from->publish_via_partition_root, to->publish_via_partition_root) &&
           strings_equal(&from->spaces, &to->spaces);
}

static void write_returns(Writer *writer, const Change *change) {
    Pairing *pairing = writer->transition->pairing;
    Strings tables = {0};
    VECTOR_EACH(old, old_publication(change)->tables) {
        if (returns_early(pairing, change, old)) {
            VECTOR_PUSH(writer->arena, tables,
                        spell_table(&(Speller){writer->arena, writer, false},
                                    publication_successor(pairing, change->pair, old)));
        }
    }
    write_contents(writer, change, "ADD", &tables, &(Strings){0});
}

static Strings spaces_without(Arena *arena, const Publication *one, const Publication *other) {
    Strings rest = {0};
    VECTOR_EACH(space, one->spaces) {
        if (!strings_contain(&other->spaces, *space)) {
            VECTOR_PUSH(arena, rest, *space);
        }
    }
    return rest;
}

static void write_options(Writer *writer, const Change *change) {
    Strings options = {0};
    FIELDS_EACH(field, &publication_kind) {
        if (field_is_property(field) && pair_differs_in(change->pair, field)) {
            const char *value = *property_value(change->to, field);
            const char *usual = field->words != NULL ? field->words[0] : PUBLISH_ALL;
            VECTOR_PUSH(writer->arena, options,
                        SQL("%s = %s", field->key, LITERAL(value != NULL ? value : usual)));
        }
    }
    if (options.count > 0) {
        EMIT("ALTER %s SET (%s);", statement_address(writer, change->to),
             strings_join(writer->arena, &options, ", "));
    }
}

static void write_alteration(Writer *writer, const Change *change) {
    Pairing *pairing = writer->transition->pairing;
    const Publication *from = old_publication(change);
    const Publication *to = new_publication(change);
    PointerMap present = {.arena = writer->arena};
    Strings going = {0};
    Strings coming = {0};
    VECTOR_EACH(old, from->tables) {
        const PublishedTable *wanted = publication_successor(pairing, change->pair, old);
        bool has_left = find_obstacles(pairing, change->pair, old).count > 0;
        if (has_left ? returns_early(pairing, change, old)
                     : publication_is_same_entry(pairing, old, wanted)) {
            pointer_map_put(&present, wanted, old);
        } else if (!has_left && wanted != NULL) {
            VECTOR_PUSH(writer->arena, going, current_name(writer, old));
        }
    }
    VECTOR_EACH(wanted, to->tables) {
        if (pointer_map_get(&present, wanted) == NULL) {
            VECTOR_PUSH(writer->arena, coming,
                        spell_table(&(Speller){writer->arena, writer, false}, wanted));
        }
    }
    const Strings old_spaces = spaces_without(writer->arena, from, to);
    const Strings new_spaces = spaces_without(writer->arena, to, from);
    write_contents(writer, change, "DROP", &going, &old_spaces);
    write_options(writer, change);
    write_contents(writer, change, "ADD", &coming, &new_spaces);
}

/* From before the first step that an entry would be in the way of, until the last. */
typedef struct {
    Priority departure; /* PRIORITY_COUNT if no table has to leave */
    Priority arrival;
} Absence;

/* The tables' steps are scheduled by now. A table that is copied into a new one comes back only
 * after its rows, or subscribers would get those twice. */
static Absence find_absence(const Writer *writer, const Change *change) {
    PointerMap obstacles = {.arena = writer->arena};
    Absence absence = {PRIORITY_COUNT, PRIORITY_ADD_TYPE};
    VECTOR_EACH(old, old_publication(change)->tables) {
        const Pairs pairs = find_obstacles(writer->transition->pairing, change->pair, old);
        OBJECTS_EACH(pair, pairs) {
            pointer_map_put(&obstacles, pair, pair);
            absence.departure = PRIORITY_ADD_TRIGGER;
        }
    }
    OBJECTS_EACH(step, writer->steps) {
        const Pair *pair = step->change->pair;
        bool is_copying = pair->parent == NULL && step->builds;
        if (pointer_map_get(&obstacles, pair) == NULL || !(step->removes || is_copying) ||
            step->priority > PRIORITY_ADD_TRIGGER) {
            continue;
        }
        const Priority before = step->removes ? step->priority : step->priority - 1;
        absence.departure = before < absence.departure ? before : absence.departure;
        absence.arrival = step->priority > absence.arrival ? step->priority : absence.arrival;
    }
    absence.arrival = absence.arrival > absence.departure ? absence.arrival : absence.departure;
    return absence;
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb != VERB_ALTER || change->field->phrase != NULL) {
        statement_plan(writer, change);
        return;
    }
    const Absence absence = find_absence(writer, change);
    writer_schedule(writer, change, PRIORITY_DROP_TRIGGER, write_removals)->builds = false;
    if (absence.departure != PRIORITY_COUNT) {
        writer_schedule(writer, change, absence.departure, write_departures)->builds = false;
        writer_schedule(writer, change, absence.arrival, write_returns)->removes = false;
    }
    writer_schedule(writer, change, PRIORITY_ADD_TRIGGER, write_alteration)->removes = false;
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    upkeep_remember(
        writer, pair, queries,
        (CatalogRow){"pg_publication", SQL("pubname = %s", LITERAL(pair->from->name.name))}, "pub");
}

const SqlRules publication_postgres = {
    .plan = plan, .address = statement_address, .remember = remember};

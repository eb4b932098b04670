# What was made by hand on a column is the same after its change of type, and after the rollback.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

# A column changes its place, in the table and in the two lists that follow the table's order.
sorted_dump() {
    full_dump | sed -E 's/,$//; s/ON name, cost/ON cost, name/
        s/\(stock, (id, cost|cost, id)\)/(id, cost, stock)/' | sort
}

lived_in_database
ddl <"$TEST_ROOT/tests/fixtures/surroundings/ddl.dsl"
run framework migrate generate
run framework migrate up
lived_in_file "$OWNER_URL" ../surroundings/hand_made.sql
before=$(sorted_dump)
values=$(all_values | sort)

change "has cost as number" "identified by big number
- has cost as big number"
run framework migrate generate wider --online
run framework migrate up
stderr_has 'items is published in changes' \
    'housekeeping.tags.item refers to items.id, and keeps the type integer'
stderr_lacks 'published in dear'
same "$(sorted_dump)" "$(sed -E '/^ +AS integer$/d; s/^( +(id|cost) )integer/\1bigint/
    s/NULL::integer AS id/NULL::bigint AS id/' <<<"$before" | sort)" "the dump"
same "$(all_values | sort)" "$values"

run framework migrate rollback --to 1
same "$(sorted_dump)" "$before" "the dump after the rollback"
same "$(all_values | sort)" "$values"

# A type, a sequence or a column that PostgreSQL would refuse is an error at its line, and nothing is written.
source tests/lib.sh

# wrong CODE TEXT LINE...
wrong() {
    printf '%s\n' "${@:3}" | write schema/ddl.dsl
    exits "$([[ $1 == SCHEMA002 ]] && echo 6 || echo 2)" framework migrate generate
    stderr_has "$1" "$2" schema/ddl.dsl:
    absent migrations
}

wrong SCHEMA019 "cannot count by 0" "Sequence Code:" "- counts by 0"
wrong SCHEMA019 "40000 does not fit a smallint" "Sequence Code:" "- counts as small number, at most 40000"
wrong SCHEMA019 "is not below the greatest" "Sequence Code:" "- counts between 5 and 5"
wrong SCHEMA019 "outside its range" "Item[s]:" "- has code as number, identity, from 0"
wrong SCHEMA019 "outside its range" "Item[s]:" "- identified by number, identity, from 5, by -1"
wrong SCHEMA019 "in another schema" "Sequence Code:" "- stored in schema shop" "- counts" "- owned by Item.code" "Item[s]:" "- has code as number"
wrong SCHEMA019 "contains itself" "Domain Rank:" '- based on `place`' "Type Place:" '- holds rank as `rank[]`'
wrong SCHEMA003 'cannot read the column "price"' "Domain Rank:" "- based on number" '- check low: `price < 9`'
wrong SCHEMA005 "two checks" "Domain Rank:" "- based on number" '- check low: `VALUE < 9`' '- check low: `VALUE < 8`'
wrong SCHEMA005 '"items"' "Sequence Code:" '- stored as "items"' "- counts" "Item[s]:" "- has code as number"
wrong SCHEMA006 "is reserved" "Schemas:" "- pg_mine"
wrong SCHEMA007 "does not fit" "Domain Rank:" '- based on number, default "high"'
wrong SCHEMA007 "does not fit" "Domain Rank:" "- based on small number" "Item[s]:" "- has rank as Rank, default 40000"
wrong SCHEMA007 "next number of a sequence" "Sequence Code:" "- counts" "Item[s]:" "- has day as date, default next of Code"
wrong SCHEMA007 "can hold now" "Item[s]:" "- has size as number, default now in utc"
wrong SCHEMA008 "has no collation" "Type Place:" '- holds size as number, collated as "C"'
wrong SCHEMA008 "always stored plain" "Item[s]:" "- has size as number, storage external"
wrong SCHEMA002 "not the options of a column" "Item[s]:" '- has size as number, stored with `n_distinct = 1); DROP TABLE items; --`'

# SQLite refuses each by name.
write framework.json '{"targets": ["postgres", "sqlite"]}'
wrong SQLITE001 "has no domains" "Domain Rank:" "- based on number"
wrong SQLITE001 "has no composite types" "Type Place:" "- holds town as text"
wrong SQLITE001 "has no sequences" "Sequence Code:" "- counts"
wrong SQLITE001 "has no database schemas" "Schemas:" "- shop"
wrong SQLITE001 "options for a counter" "Item[s]:" "- identified by number, identity, from 5"
wrong SQLITE001 "statistics" "Item[s]:" "- has size as number, statistics 5"

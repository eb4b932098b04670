# Drift names each hand edit of a declared type, sequence, setting, extension or schema, and no other.
source tests/lib.sh

write schema/ddl.dsl <<'DSL'
Extensions:
- citext, stored in schema addons, described as "For mail"
Schemas:
- reports, described as "Nightly"
Domain Email:
- based on `citext`, required, default "a@b"
- check has at: `VALUE ~ '@' AND length(VALUE) BETWEEN 3 AND 80`
Domain Rank:
- based on decimal, default `1 + 1`
- check listed: `VALUE IN (1, 2, 3)`
Type Place:
- holds town as `char(9)`, collated as "C"
- holds rank as Rank
Sequence Code:
- counts as number, from 1, by 1, at most 99, caching 1
- owned by User.code
User[s]:
- has mail as Email, default "c@d"
- has home as Place, default "(Bonn,1)"
- has code as number, default next of Code
- has serial as number, identity, by 5
- has bio as long text, storage extended, statistics 9, stored with `N_DISTINCT='5'`
- has seen as local timestamp, default now in utc
DSL
run framework migrate generate
run framework migrate verify
run framework migrate up
run framework migrate drift

# drifts TEXT EDIT UNDOING
drifts() {
    sql "$2"
    exits 2 framework migrate drift
    stdout_has "$1"
    sql "$3"
}

drifts "change default of domain rank" "ALTER DOMAIN rank SET DEFAULT 3" "ALTER DOMAIN rank SET DEFAULT 1 + 1"
drifts "allow null in domain email" "ALTER DOMAIN email DROP NOT NULL" "ALTER DOMAIN email SET NOT NULL"
drifts "change check listed on rank" \
    "ALTER DOMAIN rank RENAME CONSTRAINT listed TO kept; ALTER DOMAIN rank ADD CONSTRAINT listed CHECK (VALUE IN (1, 2)) NOT VALID" \
    "ALTER DOMAIN rank DROP CONSTRAINT listed; ALTER DOMAIN rank RENAME CONSTRAINT kept TO listed"
drifts "drop attribute place.town" "ALTER TYPE place RENAME ATTRIBUTE town TO city" "ALTER TYPE place RENAME ATTRIBUTE city TO town"
drifts "change counting of sequence code" "ALTER SEQUENCE code CYCLE" "ALTER SEQUENCE code NO CYCLE"
drifts "owns sequence code" "ALTER SEQUENCE code OWNED BY NONE" "ALTER SEQUENCE code OWNED BY users.code"
drifts "change counting of users.serial" "ALTER TABLE users ALTER serial SET INCREMENT 1" "ALTER TABLE users ALTER serial SET INCREMENT 5"
drifts "change storage of users.bio" "ALTER TABLE users ALTER bio SET STORAGE MAIN" "ALTER TABLE users ALTER bio SET STORAGE EXTENDED"
drifts "change schema of extension citext" "ALTER EXTENSION citext SET SCHEMA public" "ALTER EXTENSION citext SET SCHEMA addons"
drifts "drop schema reports" "DROP SCHEMA reports" "CREATE SCHEMA reports; COMMENT ON SCHEMA reports IS 'Nightly'"

# What the project does not speak of is left to whoever made it.
sql "CREATE DOMAIN other AS text; CREATE TYPE pair AS (a text); CREATE SEQUENCE spare; CREATE SCHEMA scratch;
     ALTER TABLE users ALTER code SET STATISTICS 5; ALTER SEQUENCE users_id_seq CACHE 50"
run framework migrate drift

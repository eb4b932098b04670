# Aggregates, rules and the other objects of SQL files pass verify and drift in the user's own
# spelling, and a hand edit of each is drift.
source tests/lib.sh

ddl <<'END'
Include:
- "objects.sql"
Extensions:
- citext, stored in schema extensions
- unaccent, stored in schema extensions
Enum Mood:
- sad
- glad
Item[s]:
- has cost as decimal
- has title as text
- has size as `floatrange`
- has name as text, collated as "german"
- index words: `USING gin (to_tsvector('mine', title))`
Log[s]:
- has item as number
- has note as text
END
write schema/objects.sql <<'END'
alter text search configuration MINE alter mapping for word, hword with unaccent, stops;
alter text search configuration mine alter mapping replace english_stem with pg_catalog.german_stem;
alter text search configuration mine drop mapping if exists for url;
create text search configuration mine (copy = base);
create text search configuration base (copy = pg_catalog.english);
create text search dictionary stops (Accept = false, template = pg_catalog.simple, StopWords = english);
create text search parser plain (lextypes = prsd_lextype, start = prsd_start, gettoken = 'prsd_nexttoken', end = prsd_end);
create text search template basic (lexize = pg_catalog.dsimple_lexize);
create function later(citext, citext) returns citext language sql immutable as 'select $2';
create function near(int, int) returns bool language sql immutable as 'select true';
create function score(mood) returns int4 language sql immutable as 'select 1';
create function watch() returns event_trigger language plpgsql as 'begin end';
create aggregate Total (basetype = int4, sfunc1 = pg_catalog.int4pl, stype1 = INT, initcond1 = 0);
create aggregate tally (basetype = 'any', sfunc = int8inc, stype = int8, initcond = 0, sspace = 0, finalfunc_modify = read_only);
create aggregate latest(in word citext) (stype = citext, sfunc = public.later, finalfunc_extra = false, parallel = unsafe);
create aggregate top(float8) (sfunc = float8larger, stype = float, sortop = operator(pg_catalog.>));
create collation german (locale = 'de@collation=phonebook', provider = 'ICU', deterministic = on);
create collation if not exists bytewise from "C";
create collation again from bytewise;
create collation both_parts (lc_ctype = 'C', lc_collate = "C", provider = libc);
create type floatrange as range (subtype_diff = float8mi, subtype = float8, subtype_opclass = float8_ops);
create type letters as range (subtype = text, collation = "default");
create operator !== (procedure = near, rightarg = int4, leftarg = int, negator = ===);
create operator === (leftarg = int, rightarg = int, function = near, commutator = operator(public.===), restrict = eqsel, hashes = true);
create operator ||| (leftarg = citext, rightarg = citext, function = later);
create operator class boxes for type box using gist as operator 3 && for search, storage box,
  function 1 gist_box_consistent(internal, box, int2, oid, internal), function 2 gist_box_union;
create cast (mood as int) with function score as assignment;
create cast (citext as mood) with inout;
create statistics both_ways (mcv, dependencies, ndistinct) on title, cost from public.items;
alter statistics both_ways set statistics 20;
create rule noted as on update to items where (NEW.cost > 5) do also (
  insert into logs (item, note) values (NEW.id, 'dear'); -- The second has no list of columns.
  insert into logs values (default, old.id, new.title);
  update logs set note = new.title where item = old.id;
);
create or replace rule told as on delete to logs do notify Changes;
create rule copied as on insert to logs do also select new.*;
alter table logs disable rule copied;
create publication changes with (publish = 'UPDATE,insert', publish_via_partition_root = off);
alter publication changes add table only public.logs, items *;
create event trigger watched on ddl_command_end when tag in ('drop domain', 'Create Domain') execute procedure watch();
alter event trigger watched enable replica;
comment on aggregate tally(*) is 'Counts';
comment on operator === (int4, int4) is 'Near';
comment on cast (mood as int4) is 'Scores';
END
if (($(server_version) >= 15)); then
    cat >>schema/objects.sql <<'END'
create statistics shapes on (cost * 2), lower(title), (id) from items;
create publication narrow for table items (title, id, cost) where (cost > 5), logs;
END
fi
if sql_true "SELECT NOT EXISTS (SELECT FROM pg_collation WHERE collprovider = 'i')"; then
    edit schema/objects.sql "'de@collation=phonebook', provider = 'ICU'" "'POSIX'"
fi
migrate
run framework migrate verify --scratch "$(new_database scratch)"

# Another way to say the same gives no migration.
edit schema/objects.sql "(basetype = int4, sfunc1 = pg_catalog.int4pl, stype1 = INT, initcond1 = 0)" \
    "(integer) (INITCOND = '0', STYPE = integer, SFUNC = int4pl)"
edit schema/objects.sql "(mcv, dependencies, ndistinct) on title, cost" "ON cost, title"
edit schema/objects.sql "mine (copy = base)" "mine (COPY = english)"
edit schema/objects.sql "'UPDATE,insert'" "'insert, update'"
run framework migrate generate --check

# drifts SQL TEXT: on a copy of the database.
drifts() {
    COPIES=$((${COPIES:-0} + 1))
    local url
    url=$(new_database "copy$COPIES")
    run framework migrate up --database "$url"
    sql_on "$url" "$1"
    exits 2 framework migrate drift --database "$url"
    shift
    stdout_has "$@"
}
drifts "CREATE OR REPLACE AGGREGATE total(int) (SFUNC = int4pl, STYPE = int, INITCOND = 1);
    DROP AGGREGATE tally(*);
    CREATE OR REPLACE RULE told AS ON DELETE TO logs DO NOTIFY others;
    ALTER TABLE logs ENABLE RULE copied;
    DROP COLLATION again; CREATE COLLATION again (LOCALE = 'POSIX');
    DROP TYPE letters; CREATE TYPE letters AS RANGE (SUBTYPE = text, COLLATION = \"C\");
    ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR url WITH simple;
    ALTER TEXT SEARCH DICTIONARY stops (ACCEPT = true);
    DROP TEXT SEARCH PARSER plain;
    DROP TEXT SEARCH TEMPLATE basic; CREATE TEXT SEARCH TEMPLATE basic (INIT = dsimple_init, LEXIZE = dsimple_lexize);
    ALTER OPERATOR === (int, int) SET (RESTRICT = NONE);
    DROP CAST (mood AS int); CREATE CAST (mood AS int) WITH FUNCTION score;
    ALTER OPERATOR FAMILY boxes USING gist ADD OPERATOR 1 << (box, box);
    ALTER STATISTICS both_ways SET STATISTICS 21;
    ALTER PUBLICATION changes DROP TABLE logs;
    ALTER EVENT TRIGGER watched DISABLE" \
    "aggregate total(integer)" "aggregate tally(" "rule told on logs" "state of rule copied" "collation again" \
    "range type letters" "configuration mine" "dictionary stops" "parser plain" "template basic" "operator ===" \
    "operator family boxes" "cast (mood AS integer)" "statistics both_ways" "publication changes" "event trigger watched"
drifts "DO \$\$ BEGIN
      EXECUTE replace(replace(pg_get_ruledef(oid), 'CREATE', 'CREATE OR REPLACE'), 'dear', 'cheap') FROM pg_rewrite WHERE rulename = 'noted';
    END \$\$;
    ALTER PUBLICATION changes SET (publish = 'insert')" "rule noted on items" "publication changes"
if (($(server_version) >= 15)); then
    drifts "ALTER PUBLICATION narrow SET TABLE items (title, id, cost) WHERE (cost > 6), logs;
        DROP STATISTICS shapes; CREATE STATISTICS shapes ON (cost * 3), lower(title), id FROM items" \
        "publication narrow" "statistics shapes"
fi

# Functions and triggers in the user's own spelling pass verify and drift, a change of layout gives no
# migration, and a hand edit of any clause is drift.
source tests/lib.sh

write schema/ddl.dsl <<'END'
Include:
- "sql/*.sql"
Extensions:
- citext, stored in schema extensions
Item[s]:
- has cost as decimal
- has title as text
View Bargain[s]:
- query: `SELECT id FROM items WHERE cost < 10`
END
write schema/sql/a.sql <<'END'
-- The trigger comes before its function, and the comment before both.
comment on function Stamp is 'Stamps';
create trigger Stamp before update of title or insert on PUBLIC.items
  for row when (new.cost > 0 and new.title in ('a', 'b')) execute procedure stamp(1, two);
create or replace function stamp() returns trigger as $fn$ begin return new; end $fn$ language 'plpgsql' volatile;
create function priced(in n int4, varchar(20) = 'x', out "Total" decimal(9, 2), out at timestamptz, e citext default 'a')
  returns null on null input external security definer cost 100 set search_path from current
  set work_mem to 64 language sql as e'select 1.0, \'epoch\'::timestamptz';
comment on column bargains.id is 'Cheap';
comment on column items.title is 'Shown';
END
if (($(server_version) >= 14)); then
    write schema/sql/b.sql <<'END'
create function cheap(most numeric, title text) returns setof items stable
begin atomic
  select * from items where cost between 1 and most and title like cheap.title; -- The column comes first.
end;
create function half(int) returns bigint return $1 / 2;
create procedure stock(title text, n int) begin atomic
  insert into items (title, cost) values (title, n);
  update items set cost = n * 2 where id in (1, $2);
end;
END
fi
run framework migrate generate
run framework migrate up
run framework migrate drift
run framework migrate verify

sed -i 's/for row when (/FOR EACH ROW \/* Only these. *\/\n  WHEN (/; s/int4/integer/; s/ volatile//' schema/sql/a.sql
run framework migrate generate --check

# drifts EDIT UNDO FINDING
drifts() {
    sql "$1"
    exits 2 framework migrate drift
    stdout_has "$3"
    sql "$2"
    run framework migrate drift
}
# remade PATTERN REPLACEMENT QUERY FINDING: edits the definition that the query gives.
remade() {
    local definition
    definition=$(sql "SELECT $3")
    drifts "${definition/"$1"/"$2"}" "$definition" "$4"
}
for edit in "STABLE:VOLATILE" "CALLED ON NULL INPUT:STRICT" "SECURITY INVOKER:SECURITY DEFINER" "COST 5:COST 100" \
    "PARALLEL SAFE:PARALLEL UNSAFE" "LEAKPROOF:NOT LEAKPROOF" "SET work_mem = 65:SET work_mem = 64"; do
    drifts "ALTER FUNCTION priced ${edit%:*}" "ALTER FUNCTION priced ${edit#*:}" "change function priced("
done
remade "'x'" "'y'" "pg_get_functiondef('priced'::regproc)" "change function priced("
remade "return new" "return null" "pg_get_functiondef('stamp'::regproc)" "change function stamp()"
drifts "COMMENT ON FUNCTION stamp IS NULL" "COMMENT ON FUNCTION stamp IS 'Stamps'" "change comment on function stamp()"
drifts "COMMENT ON COLUMN bargains.id IS 'Dear'" "COMMENT ON COLUMN bargains.id IS 'Cheap'" "column bargains.id"
drifts "ALTER TABLE items DISABLE TRIGGER stamp" "ALTER TABLE items ENABLE TRIGGER stamp" "change state of trigger stamp on items"
trigger="'DROP TRIGGER stamp ON items; ' || pg_get_triggerdef(oid) FROM pg_trigger WHERE tgname = 'stamp'"
remade "cost > " "cost >= " "$trigger" "trigger stamp on items"
remade "'two'" "'three'" "$trigger" "trigger stamp on items"
remade "OF title" "OF cost" "$trigger" "trigger stamp on items"
remade BEFORE AFTER "$trigger" "trigger stamp on items"
if (($(server_version) >= 14)); then
    remade "<=" "<" "pg_get_functiondef('cheap'::regproc)" "change function cheap("
    remade "/ 2" "/ 3" "pg_get_functiondef('half'::regproc)" "change function half("
    remade "* 2" "* 3" "pg_get_functiondef('stock'::regproc)" "change procedure stock("
fi

# What nobody declared is no drift.
sql "CREATE FUNCTION extra(text) RETURNS integer LANGUAGE sql AS 'SELECT 1'"
run framework migrate drift
stdout_has "left alone: 1 object (--verbose"
run framework migrate drift --verbose
stdout_has "function extra(text)"

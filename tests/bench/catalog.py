"""introspect and drift beside pg_dump, on databases that have a function and a trigger for each table."""

from common import Postgres, enter, new_database, nothing, race, report, run

BATCH = 100  # tables in one transaction


def table_sql(number):
    """The table is that of describe_models."""
    types = ["varchar(255) UNIQUE", "varchar(255)", "text", "integer", "bigint", "numeric(10, 2)", "boolean DEFAULT false",
             "timestamptz", "jsonb", "uuid"]
    columns = "".join(f"field{index} {kind}, " for index, kind in enumerate(types))
    return f"""
        CREATE TABLE model{number} (id serial PRIMARY KEY, {columns} parent_id integer REFERENCES model{max(number - 1, 0)});
        CREATE INDEX ON model{number} (parent_id);
        CREATE FUNCTION touch{number}() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            NEW.field7 := now();
            NEW.field3 := (SELECT count(*) FROM model{number} WHERE parent_id = NEW.id);
            RETURN NEW;
        END $$;
        CREATE TRIGGER touch BEFORE UPDATE ON model{number} FOR EACH ROW EXECUTE FUNCTION touch{number}();"""


def measure(count, rounds):
    enter("introspect")
    url = new_database("introspect")
    with Postgres(url) as database:
        for first in range(0, count, BATCH):
            database.query("".join(map(table_sql, range(first, first + BATCH))))
        database.query("VACUUM ANALYZE")
    ours = ["framework", "--database", url]
    run(*ours, "introspect")
    run(*ours, "migrate", "generate")
    run(*ours, "migrate", "baseline")
    return race(rounds, [(nothing, ["pg_dump", "--schema-only", url]), (nothing, ours + ["introspect", "--overwrite"]),
                         (nothing, ours + ["migrate", "drift"])])


def introspect():
    small, large = measure(1000, 9), measure(10000, 3)
    for count, figures in [(1000, small), (10000, large)]:
        for index, name in enumerate(["pg_dump --schema-only", "introspect", "migrate drift"]):
            time, memory = figures[index]
            remarks = [f"{time / figures[0][0]:.2f}x pg_dump"] * (index > 0)
            remarks += [f"{time / small[index][0]:.1f}x the time, {memory / small[index][1]:.1f}x the memory"] * (figures is large)
            report(f"{count:,} tables with triggers", name, figures[index], ", ".join(remarks))

"""generate, up and status, beside their peers."""

import os
import pathlib
import shutil

from common import PEERS, SERVER, describe_models, enter, new_database, nothing, race, report, run, write, write_migration


def drizzle_schema(count, extra):
    text = 'import * as pg from "drizzle-orm/pg-core";\n'
    kinds = ["varchar({ length: 255 }).unique()", "varchar({ length: 255 })", "text()", "integer()", 'bigint({ mode: "number" })',
             "numeric({ precision: 10, scale: 2 })", "boolean().default(false)", "timestamp({ withTimezone: true })", "jsonb()", "uuid()"]
    for number in range(count):
        fields = "".join(f"field{index}: pg.{kind}, " for index, kind in enumerate(kinds + ["text()"] * (extra and number == count - 1)))
        text += (f'export const model{number} = pg.pgTable("model{number}", {{ id: pg.serial().primaryKey(), {fields}'
                 f'parent_id: pg.integer().references(() => model{max(number - 1, 0)}.id) }}, (t) => [pg.index().on(t.parent_id)]);\n')
    return text


def restorer(folder):
    shutil.copytree(folder, f"{folder}.kept")

    def restore():
        shutil.rmtree(folder)
        shutil.copytree(f"{folder}.kept", folder)
        os.sync()
    return restore


def stored(pattern):
    return sum(path.stat().st_size for path in pathlib.Path().glob(pattern)) / 1000


def our_generate(count):
    write(f"{count}/schema/ddl.dsl", describe_models(count))
    command = ["framework", "-C", str(count), "migrate", "generate"]
    run(*command)
    write(f"{count}/schema/ddl.dsl", describe_models(count) + "- has field10 as long text\n")
    return restorer(f"{count}/migrations"), command


def generate():
    enter("generate")
    os.symlink(PEERS, "node_modules")
    peer = ["node", PEERS / "drizzle-kit/bin.cjs", "generate", "--dialect=postgresql", "--schema=schema.ts", "--out=drizzle"]
    write("schema.ts", drizzle_schema(1000, False))
    run(*peer)
    write("schema.ts", drizzle_schema(1000, True))
    small, large, theirs = race(9, [our_generate(1000), our_generate(10000), (restorer("drizzle"), peer)])
    report("generate, 1,000 models", "drizzle-kit", theirs, f"{stored('drizzle/**/0001*'):.0f} KB stored")
    report("generate, 1,000 models", "framework", small, f"{stored('1000/migrations/002*/*'):.1f} KB stored, {theirs[0] / small[0]:.1f}x faster")
    report("generate, 10,000 models", "framework", large, f"{large[0] / small[0]:.1f}x the time, {large[1] / small[1]:.1f}x the memory")


def apply():
    enter("apply")
    script = "CREATE TABLE versions (id text PRIMARY KEY);\n"
    previous = []
    for number in range(1, 1001):
        name, sql = f"{number:03}_step", f"CREATE TABLE table{number} (id serial PRIMARY KEY, name varchar(255));\n"
        write_migration(name, previous, sql)
        write(f"dbmate/{number:04}_step.sql", f"-- migrate:up\n{sql}\n-- migrate:down\n")
        script += f"BEGIN;\n{sql}INSERT INTO versions VALUES ('{name}');\nCOMMIT;\n"
        previous = [name]
    write("all.sql", script)
    ours = ["framework", "--database", new_database("ours"), "migrate"]
    new_database("theirs")
    dbmate = [next(PEERS.glob("@dbmate/*/bin/dbmate")), "--no-dump-schema", "-d", "dbmate", "-u", f"postgres://postgres@/theirs?socket={SERVER}&sslmode=disable"]
    plain, mine, theirs = race(9, [
        (lambda: new_database("plain"), ["psql", "-Xq", "-v", "ON_ERROR_STOP=1", new_database("plain"), "-f", "all.sql"]),
        (lambda: new_database("ours"), ours + ["up"]),
        (lambda: new_database("theirs"), dbmate + ["migrate"])])
    report("apply 1,000 migrations", "psql", plain)
    report("apply 1,000 migrations", "dbmate", theirs, f"{theirs[0] / plain[0]:.2f}x psql")
    report("apply 1,000 migrations", "framework", mine, f"{mine[0] / plain[0]:.2f}x psql")
    for work, command, peer in [("status", "status", "status"), ("no-op up", "up", "migrate")]:
        mine, theirs = race(21, [(nothing, ours + [command]), (nothing, dbmate + [peer])])
        report(f"{work}, 1,000 applied", "dbmate", theirs)
        report(f"{work}, 1,000 applied", "framework", mine)

"""series.py postgres|objects|lived-in|sqlite FIRST_SEED COUNT

Each seed makes a schema with rows and a series of edits. After each migration no value is lost or
changed, a second generate finds nothing, there is no drift, and a rollback gives back what was
there. In the end the database equals one built fresh from the last ddl.dsl. On PostgreSQL the
schemas are compared by pg_dump and by the catalog. In the lived-in database what was made by hand
must survive too, and no migration may fire a trigger. The mode objects adds those of objects.py.
"""

import collections
import copy
import difflib
import json
import os
import pathlib
import random
import shutil
import subprocess
import sys

import model
import object_rows
import objects
import rows
from database import Postgres, Sqlite
from edits import Editor
from lived_in import LivedIn
from object_edits import ObjectEditor

STEPS = 2
MOST_EDITS = 6  # in one step
DATA_ERRORS = ("22", "23")


def same(found, expected, what):
    if found != expected:
        lines = [[repr(line) for line in (side.items() if isinstance(side, dict) else side)] for side in (expected, found)]
        raise AssertionError(what + "\n" + "\n".join(difflib.unified_diff(*map(sorted, lines), "expected", "found", lineterm="", n=0)))


def live(catalog):
    return [line for line in catalog if "_deleted:" not in line]


def inherits_name(old, new):
    """A new thing under the name of a dropped one is that thing in the DSL, so such an edit is not made."""
    scopes = [(old.tables, new.tables), (old.enums, new.enums)]
    scopes += [(table.columns, new.tables[id].columns) for id, table in old.tables.items() if id in new.tables]
    if old.objects:
        scopes += [(things, new.objects.scopes().get(id, {})) for id, things in old.objects.scopes().items()]
    return any(before[dropped].name == after[added].name
               for before, after in scopes for dropped in before.keys() - after.keys() for added in after.keys() - before.keys())


def data_error(result):
    """The command's error, if a stored value caused it."""
    error = next(item for item in result["diagnostics"] if item["severity"] == "error")
    return error if error.get("sqlState", "").startswith(DATA_ERRORS) or "constraint failed" in error["message"] else None


class Series:
    def __init__(self, mode, seed, database, tally):
        self.mode, self.database, self.tally = mode, database, tally
        self.random = random.Random(seed)
        self.folder = pathlib.Path(f"{mode}-{seed}")
        self.schema = model.Schema(database.is_sqlite, has_updated_at=database.is_lived_in)
        self.editor = ObjectEditor if mode == "objects" else Editor
        if mode == "objects":
            self.schema.objects = objects.Objects(os.environ["APP_ROLE"], has_atomic_bodies=database.version() >= 14)
        self.number = 0
        self.environment = dict(os.environ)  # of the commands
        self.markers = set()
        self.last_schema = None  # as the last step found it at its end, which spares a pg_dump

    def command(self, *arguments, folder=None):
        return ["framework", "-C", folder or self.folder, "--database", self.database.url, "--json", "migrate", *arguments]

    def run(self, *arguments, statuses=(0,), folder=None):
        done = subprocess.run(self.command(*arguments, folder=folder), capture_output=True, text=True, env=self.environment)
        assert done.returncode in statuses, f"migrate {' '.join(arguments)} exited {done.returncode}\n{done.stderr}"
        return json.loads(done.stdout)

    def write(self, folder):
        (folder / "schema").mkdir(parents=True, exist_ok=True)
        (folder / "schema/ddl.dsl").write_text(model.spell(self.schema))
        if self.schema.objects:
            (folder / "schema/objects.sql").write_text(objects.spell_sql(self.schema))
        settings = {"targets": ["sqlite" if self.database.is_sqlite else "postgres"]}
        if self.database.is_lived_in:
            settings["ignore"] = ["housekeeping.*"]
        (folder / "framework.json").write_text(json.dumps(settings))

    def named(self):
        tables = self.schema.tables.values()
        scopes = [table.columns for table in tables] + list(self.schema.objects.scopes().values() if self.schema.objects else [])
        return [*self.schema.enums.values(), *tables, *(thing for scope in scopes for thing in scope.values())]

    def take_schema(self):
        known, self.last_schema = self.last_schema, None
        return known or self.database.schema()

    def apply(self):
        self.number = int(self.run("up")["current"].split("_")[0])

    def check_values(self, old_schema, before, archives):
        after = rows.read(self.database, self.schema)
        kept = rows.archived(self.database) if archives else None
        columns = {column.id: column for table in self.schema.tables.values() for column in table.columns.values()}
        old_columns = {column.id: column for table in old_schema.tables.values() for column in table.columns.values()}
        for (id, mark), value in before.items():
            enum = id in old_columns and old_columns[id].enum
            spellings = [value]
            if enum in self.schema.enums:
                renames = {name: self.schema.enums[enum].values.get(key, name) for key, name in old_schema.enums[enum].values.items()}
                spellings = [renames.get(value, value)]
            if id not in columns and id not in self.schema.tables:
                assert value is None or not archives or (mark, spellings[0]) in kept, f"{value!r} is in no archive"
                continue
            is_filled = value is None and columns[id].is_required
            assert is_filled or rows.meaning(after[id, mark]) in map(rows.meaning, spellings), f"{value!r} became {after[id, mark]!r}"
            self.tally["values compared"] += 1

    def check_triggers(self, before, what):
        """A table that was dropped takes its rows' updated_at along, so only what is there is compared."""
        after = self.database.trigger_traces()
        same(after, {key: before[key] for key in after if key in before}, f"{what} fired a trigger")

    def check_refusal(self, result, editor, old_schema, catalog, stored):
        """The rows may stop a migration. Then nothing may have changed."""
        assert editor.may_fail and data_error(result), f"migrate up failed: {result.get('failure') or result}"
        self.run("rollback", "--to", str(self.number), "--force")
        if result["applied"]:
            self.database.add_by_hand(old_schema, self.schema)
        same(self.database.schema(), catalog, "a failed migration changed the schema")
        if not result["applied"]:
            same(rows.dump(self.database), stored, "a failed migration changed the rows")
        self.tally["stopped by the rows"] += 1

    def filled_and_retyped(self, old_schema, before):
        """The names, old and new, of columns that now hold a value which the old type may not take."""
        old = {column.id: column for table in old_schema.tables.values() for column in table.columns.values()}
        filled = {id for (id, _), value in before.items() if value is None}
        return {name for table in self.schema.tables.values() for column in table.columns.values()
                if column.is_required and column.id in filled and (column.type, column.enum) != (old[column.id].type, old[column.id].enum)
                for name in (column.sql, old[column.id].sql)}

    def roll_back(self, doubtful):
        """Only a doubtful column may stop it, by name, and with every row left as it was."""
        stored = rows.dump(self.database) if doubtful else None
        result = self.run("rollback", "--to", str(self.number), "--force", statuses=(0, 3) if doubtful else (0,))
        if not result["ok"]:
            error = data_error(result)
            assert error and any(name in error["message"] for name in doubtful), result
            stuck, = (item["id"] for item in self.run("status", statuses=(0, 3))["migrations"] if item["state"] == "partial_rollback")
            self.run("repair", stuck)
            self.apply()
            same(rows.dump(self.database), stored, "a failed rollback changed the rows")
            self.tally["rollbacks stopped by a filled value"] += 1
        return result["ok"]

    def edit(self, old_schema, most=MOST_EDITS):
        """Edits the schema and returns the editor, or else None, with `old_schema` back in place."""
        # A marker that the snapshot remembers cannot act again, so such an edit is not made.
        for thing in self.named():
            thing.was = None
        for enum in self.schema.enums.values():
            enum.values_were = {}
        editor = self.editor(self.schema, self.random, archives=self.random.random() < 0.5)
        editor.edit(self.random.randint(1, most))
        markers = {(thing.name, thing.was) for thing in self.named() if thing.was}
        markers |= {(enum.values.get(id), was) for enum in self.schema.enums.values() for id, was in enum.values_were.items()}
        if markers & self.markers or inherits_name(old_schema, self.schema):
            self.schema = old_schema
            return None
        self.markers |= markers
        return editor

    def generate(self, editor):
        """Returns whether there is a migration to try."""
        return self.run("generate", "--allow-destructive", *["--archive"] * editor.archives)["ok"]

    def migrate(self, editor, old_schema, before, traces):
        """Returns the result of `up`. A series that writes rows meanwhile brings `before` and `traces` up to date."""
        return self.run("up", statuses=(0, 3))

    def check_restored(self, old_schema, before, editor):
        is_filled = any(column.is_required for _, column in editor.columns())
        restored = rows.read(self.database, old_schema)
        for key, value in before.items():
            assert value is None and is_filled or rows.meaning(restored[key]) == rows.meaning(value), f"the rollback made {restored[key]!r} of {value!r}"

    def forget_edit(self, old_schema):
        shutil.rmtree(self.folder / "migrations")
        (self.folder / "kept").rename(self.folder / "migrations")
        self.schema = old_schema

    def step(self):
        old_schema = copy.deepcopy(self.schema)
        rows.fill(self.database, self.schema, self.random)
        if self.schema.objects:
            object_rows.fill(self.database, self.schema.objects)
        held = self.schema.objects and object_rows.read(self.database, self.schema.objects)
        before, stored, catalog = rows.read(self.database, self.schema), rows.dump(self.database), self.take_schema()
        links, traces = rows.count_links(self.database), self.database.trigger_traces()
        editor = self.edit(old_schema)
        if not editor:
            return
        self.write(self.folder)
        shutil.copytree(self.folder / "migrations", self.folder / "kept", dirs_exist_ok=True)
        if not self.generate(editor):
            self.forget_edit(old_schema)
            return
        self.run("generate", "--check")
        result = self.migrate(editor, old_schema, before, traces)
        if not result["ok"]:
            self.check_refusal(result, editor, old_schema, catalog, stored)
            self.check_triggers(traces, "a failed migration")
            self.check_restored(old_schema, before, editor)
            self.forget_edit(old_schema)
            return
        self.tally["migrations"] += len(result["applied"])
        self.check_values(old_schema, before, editor.archives)
        if held:
            object_rows.check(self.database, self.schema.objects, held)
        if set(old_schema.links) <= set(self.schema.links):
            assert rows.count_links(self.database) == links, "rows of a junction are gone"
        self.check_triggers(traces, "the migration")
        self.run("drift")
        self.database.add_by_hand(self.schema, old_schema)
        migrated = self.database.schema()
        if not self.roll_back(self.filled_and_retyped(old_schema, before)):
            self.database.add_by_hand(self.schema, old_schema)
            same(self.database.schema(), migrated, "a failed rollback changed the schema")
            return
        self.check_triggers(traces, "the rollback")
        self.database.add_by_hand(old_schema, self.schema)
        same(self.database.schema(), catalog, "the rollback gives another schema")
        if not editor.is_lossy:
            self.check_restored(old_schema, before, editor)
            assert rows.count_links(self.database) == links, "the rollback lost rows of a junction"
            if held:
                object_rows.check(self.database, old_schema.objects, held)
        self.apply()
        self.database.add_by_hand(self.schema, old_schema)
        same(self.database.schema(), migrated, "the second up gives another schema")
        self.last_schema = migrated

    def check_fresh(self):
        migrated = live(self.take_schema())
        self.database.wipe()
        empty = self.database.schema()
        self.write(self.folder / "fresh")
        for command in ("generate", "up"):
            self.run(command, folder=self.folder / "fresh")
        self.database.add_by_hand(self.schema, model.Schema(self.database.is_sqlite))
        same(migrated, self.database.schema(), "the migrated database differs from a fresh one")
        self.run("rollback", "--to", "0", folder=self.folder / "fresh")
        same(self.database.schema(), empty, "the rollback left something behind")

    def check(self):
        self.database.wipe()
        self.editor(self.schema, self.random, archives=False).start()
        self.write(self.folder)
        self.run("generate")
        self.apply()
        self.database.add_by_hand(self.schema, model.Schema(self.database.is_sqlite))
        for _ in range(STEPS):
            self.step()
        self.check_fresh()
        shutil.rmtree(self.folder)


def open_database(mode):
    if mode == "sqlite":
        return Sqlite(os.path.abspath("series.db"))
    return LivedIn() if mode == "lived-in" else Postgres(os.environ["DATABASE_URL"])


def main(kind, database, mode, first, count):
    tally = collections.Counter()
    for seed in range(first, first + count):
        try:
            kind(mode, seed, database, tally).check()
            tally["passed"] += 1
        except Exception as error:
            tally["failed"] += 1
            print(f"{mode} seed {seed}: {type(error).__name__}: {error}", flush=True)
    print(f"{mode}: " + ", ".join(f"{number} {what}" for what, number in tally.items()))
    return 1 if tally["failed"] or not tally["values compared"] else 0


if __name__ == "__main__":
    sys.exit(main(Series, open_database(sys.argv[1]), sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))

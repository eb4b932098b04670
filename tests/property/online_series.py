"""online_series.py postgres|objects|lived-in FIRST_SEED COUNT

The series of series.py, generated with --online. The steps run one at a time, and at one of them
some are rolled back and run again. Until the edit's own step, the old application writes between
them. Unless the edit needed --allow-downtime, no step rewrites a table or scans one under a lock
that blocks writes: see watch.sql. Nor does its rollback, unless `generate` warned of that.
"""

import re
import sys

import rows
from database import TESTS, Refused, literal, quote
from series import Series, main, open_database, same

NAME = "edit"
CANNOT_BE_ONLINE = "MIG053"
ROLLBACK_BLOCKS = {"MIG016", "MIG055"}


def codes(result, severity):
    return {item["code"] for item in result["diagnostics"] if item["severity"] == severity}


class OnlineSeries(Series):
    flag = "--online"
    refusals = set()  # the codes with which `generate` may turn an edit down for good
    gentle_commands = ()  # those that may neither rewrite nor block

    def steps(self):
        """The new migrations' names, by number."""
        names = {int(path.name.split("_")[0]): path.name.split("_", 1)[1] for path in self.folder.glob("migrations/[0-9]*")}
        return {number: name for number, name in sorted(names.items()) if number > self.number}

    def catalog(self):
        """A rollback of the swap may leave the functions of the scaffolding for a later step to drop."""
        return [line for line in self.database.catalog() if not re.match(r'function [^(]*"_shadow:', line)]

    def generate(self, editor):
        command = ["generate", NAME, self.flag, "--allow-destructive", *["--archive"] * editor.archives]
        result = self.run(*command, statuses=(0, 2))
        self.gentle_commands = ["up"] if codes(result, "warning") & ROLLBACK_BLOCKS else ["up", "rollback"]
        if codes(result, "error") == {CANNOT_BE_ONLINE}:
            assert not self.steps(), "a refused edit has left a migration"
            self.gentle_commands = ()
            self.tally["edits with downtime"] += 1
            result = self.run(*command, "--allow-downtime", statuses=(0, 2))
        if not result["ok"]:
            assert codes(result, "error") & self.refusals and not self.steps(), result
            self.tally["refused edits"] += 1
        return result["ok"]

    def files(self):
        return dict(self.database.query("SELECT oid, relfilenode FROM pg_class WHERE relkind = 'r' AND oid >= 16384 AND pg_relation_size(oid) > 0"))

    def run(self, *arguments, **options):
        is_gentle = arguments[0] in self.gentle_commands
        self.environment["PGOPTIONS"] = f"-c watch.is_on={'on' if is_gentle else 'off'}"
        files = self.files() if is_gentle else {}
        result = super().run(*arguments, **options)
        after = self.files() if files else {}
        assert all(after.get(oid, file) == file for oid, file in files.items()), f"migrate {' '.join(arguments)} rewrote a table"
        return result

    def write_some(self, schema, editor, spared=()):
        """Gives a row of each table other values. Only a value that the edit cannot convert or a key may stop that."""
        for table in schema.tables.values():
            mark = self.random.randint(1, rows.ROW_COUNT)
            for column in (column for column in table.columns.values() if not column.source and column.id not in spared):
                value = literal(rows.some_value(schema, table, column, mark, self.random))
                try:
                    self.database.query(f"UPDATE {self.database.name(table.space, table.name[1])} SET {rows.storage(schema, column)} = {value} "
                                        f"WHERE mark = {mark} AND {quote(column.sql)} IS NOT NULL AND {value} IS NOT NULL")
                    self.tally["writes between steps"] += 1
                except Refused as error:
                    assert editor.may_fail or "constraint" in str(error), error

    def write_as_old_application(self, editor, old_schema, before, traces):
        self.check_triggers(traces, "a step")
        self.write_some(old_schema, editor)
        before.update(rows.read(self.database, old_schema))
        traces.update(self.database.trigger_traces())

    def after_step(self, number, editor, old_schema, before, traces):
        if any(name == NAME and number < step for step, name in self.steps().items()):
            self.write_as_old_application(editor, old_schema, before, traces)

    def migrate(self, editor, old_schema, before, traces):
        steps = self.steps()
        if not steps:
            return self.run("up")
        turn = None if self.filled_and_retyped(old_schema, before) else self.random.choice(list(steps))
        catalogs, number = {self.number: self.catalog()}, self.number
        while number < max(steps):
            number += 1
            result = self.run("up", "--to", str(number), statuses=(0, 3))
            if not result["ok"]:
                # A step that is not transactional may have done some of its work.
                return {**result, "applied": [step for step in steps if step <= number]}
            catalogs[number] = self.catalog()
            self.after_step(number, editor, old_schema, before, traces)
            if number == turn:
                turn, number = None, self.random.randrange(self.number, number)
                self.run("rollback", "--to", str(number), "--force")
                # What was made by hand does not come back with a table that was dropped.
                if not self.database.is_lived_in:
                    same(self.catalog(), catalogs[number], f"the rollback to {number} gives another schema")
                self.tally["turns"] += 1
        return {**result, "applied": list(steps)}

    def check_fresh(self):
        self.gentle_commands = ()
        super().check_fresh()


def open_watched(mode):
    database = open_database(mode)
    database.query((TESTS / "property/watch.sql").read_text())
    database.kept_schemas += ("watch",)
    return database


if __name__ == "__main__":
    sys.exit(main(OnlineSeries, open_watched(sys.argv[1]), sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))

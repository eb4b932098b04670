"""expand_series.py postgres|lived-in FIRST_SEED COUNT

The series of online_series.py, generated with --expand. The old application reads and writes after
every step before the contract. After the last of those the new one does too, and each must see what
the other has written.
"""

import json
import sys

import rows
from database import Refused, literal
from online_series import OnlineSeries, open_watched
from series import main

NEW_MARK = rows.ROW_COUNT + 1


class ExpandSeries(OnlineSeries):
    flag = "--expand"
    refusals = {"MIG054"}
    contracted_edit = None  # the editor whose contract has run, even if that was rolled back since

    def run(self, *arguments, **options):
        return super().run(*arguments, *["--contract"] * (arguments[0] == "up"), **options)

    def contract(self):
        """The number of the first step that `up` holds back, or else the number after the last step."""
        manifests = {int(path.parent.name.split("_")[0]): json.loads(path.read_text()) for path in self.folder.glob("migrations/*/manifest.json")}
        return min((number for number in self.steps() if manifests[number].get("contract")), default=max(manifests) + 1)

    def insert(self, schema, table, editor):
        """Adds a row with a value in each column that this application knows. Returns whether it fitted."""
        values = {"id": rows.key_of(table, NEW_MARK), "mark": NEW_MARK}
        for column in (column for column in table.columns.values() if not column.source):
            name = rows.storage(schema, column)
            while values.get(name) is None:
                values[name] = rows.some_value(schema, table, column, 1 if column.target else NEW_MARK, self.random)
        try:
            self.database.query(f"INSERT INTO {self.database.name(table.space, table.name[1])} ({', '.join(values)}) "
                                f"VALUES ({', '.join(map(literal, values.values()))})")
            self.tally["inserts before a contract"] += 1
            return True
        except Refused as error:
            is_unfit = editor.may_fail and "not-null" not in str(error) and "does not exist" not in str(error)
            assert is_unfit or "unique constraint" in str(error) or "foreign key constraint" in str(error), error
            return False

    def check_both(self, old_schema):
        self.check_values(old_schema, rows.read(self.database, old_schema), archives=False)

    def after_step(self, number, editor, old_schema, before, traces):
        if number >= self.contract():
            self.contracted_edit = editor
            return
        if editor is not self.contracted_edit or not editor.is_lossy:
            self.check_restored(old_schema, before, editor)
        self.write_as_old_application(editor, old_schema, before, traces)
        if number + 1 < self.contract():
            return
        self.check_both(old_schema)
        for schema in (old_schema, self.schema):
            for table in schema.tables.values():
                self.database.query("BEGIN")
                try:
                    if self.insert(schema, table, editor):
                        self.check_both(old_schema)
                finally:
                    self.database.query("ROLLBACK")
        # A value that the old type cannot hold would rightly stop the rollback.
        types = {column.id: (column.type, column.enum) for table in old_schema.tables.values() for column in table.columns.values()}
        self.write_some(self.schema, editor, spared={
            column.id for _, column in editor.columns(lambda column: types.get(column.id) not in (None, (column.type, column.enum)))})
        self.check_both(old_schema)
        before.update(rows.read(self.database, old_schema))
        traces.update(self.database.trigger_traces())


if __name__ == "__main__":
    sys.exit(main(ExpandSeries, open_watched(sys.argv[1]), sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))

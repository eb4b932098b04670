"""dry_run.py FIRST_SEED COUNT

Each seed makes a schema with rows in the lived-in database, and then migrations of which many
fail. Each `migrate up` and `migrate rollback` comes after its dry run, and comparison.py holds the
two against each other.
"""

import collections
import copy
import json
import os
import pathlib
import shutil
import sys
import traceback

import objects
import risky_edits
from comparison import Comparison, Disagreement, print_summary
from hand_written import HandWriter
from lived_in import LivedIn
from model import Schema
from obstacles import Obstacles
from series import Series

ROUNDS = 2
MOST_EDITS = 4  # in one migration
THROWAWAY_EVERY = 20  # Seeds that this divides start a server for each dry run. The others use --scratch.


class DryRunSeries(Series):
    def __init__(self, seed: int, database: LivedIn, tally: collections.Counter):
        super().__init__("dry-run", seed, database, tally)
        self.editor = risky_edits.RiskyEditor
        if self.chance(0.3):
            self.editor = risky_edits.RiskyObjectEditor
            self.schema.objects = objects.Objects(os.environ["APP_ROLE"], has_atomic_bodies=database.version() >= 14)
        scratch = ["--scratch", os.environ["SCRATCH_URL"]] if seed % THROWAWAY_EVERY else []
        self.comparison = Comparison(database, self.folder, scratch, tally)
        self.obstacles = Obstacles(database, self.random)
        self.writer = HandWriter(database, self.random)
        self.limits: set[str] = set()  # of the migrations after self.number

    def chance(self, odds: float) -> bool:
        return self.random.random() < odds

    def directories(self) -> list[pathlib.Path]:
        """Those of this round."""
        return sorted((self.folder / "migrations").glob("[0-9]*"))[self.number:]

    # Making migrations

    def generate(self) -> None:
        editor = self.edit(copy.deepcopy(self.schema), MOST_EDITS)
        if not editor:
            return
        self.write(self.folder)
        known = self.directories()
        has_data = bool(editor.unfilled) or self.chance(0.15)
        self.run("generate", "--allow-destructive", *["--archive"] * editor.archives, *["--online", "--allow-downtime"] * self.chance(0.4), *["--data"] * has_data)
        for path in (directory / "data.sql" for directory in self.directories() if directory not in known):
            if path.exists():
                path.write_text("".join(f"{sql};\n" for sql in risky_edits.backfill(self.schema, editor.unfilled, self.random) or ["SELECT 1"]))

    def write_by_hand(self) -> None:
        changes = [self.writer.change(self.schema) for _ in range(self.random.choice([1, 1, 2, 3]))]
        self.limits |= {change.limit for change in changes if change.limit}
        self.comparison.may_leave_out |= any(change.needs_rows for change in changes)
        self.run("generate", "--empty", "by_hand")
        directory = self.directories()[-1]
        (directory / "up.sql").write_text("".join(f"{change.up};\n" for change in changes))
        (directory / "down.sql").write_text("".join(f"{change.down};\n" for change in reversed(changes) if change.down))
        if not all(change.is_transactional for change in changes):
            manifest = json.loads((directory / "manifest.json").read_text())
            (directory / "manifest.json").write_text(json.dumps(manifest | {"transactional": False}))

    # The course of a series

    def obstruct(self, now: Schema, later: Schema, odds: float) -> None:
        for _ in range(self.random.randint(1, 3) if self.chance(odds) else 0):
            self.obstacles.add(now, later)

    def compare(self, command: str, *flags: str) -> bool:
        return self.comparison.compare(command, *flags, limits=self.limits | self.obstacles.limits())

    def states(self) -> set[str]:
        """Those of this round's migrations."""
        return {item["state"] for item in self.run("status", statuses=(0, 2, 3))["migrations"][self.number:]}

    def go_up(self) -> bool:
        if self.compare("up"):
            return True
        if not self.obstacles.standing or self.chance(0.5):
            return False
        self.obstacles.clear()
        return self.compare("up")

    def go_back(self) -> bool:
        flags = ["--to", str(self.number)]
        if self.chance(0.35):
            return self.compare("rollback", *flags, "--force")
        return self.compare("rollback", *flags) or self.chance(0.4) and self.compare("rollback", *flags, "--force")

    def play_round(self) -> bool:
        """Returns whether the series can go on, which it cannot from between two schemas."""
        old_schema, self.limits = copy.deepcopy(self.schema), set()
        self.comparison.may_leave_out = False
        if self.obstacles.standing and self.chance(0.7):
            self.obstacles.clear()
        risky_edits.write_rows(self.database, self.schema, self.random)
        shutil.copytree(self.folder / "migrations", self.folder / "kept")
        while not self.directories():
            for _ in range(self.random.choice([1, 1, 2])):
                self.write_by_hand() if self.chance(0.3) else self.generate()
        self.obstruct(old_schema, self.schema, 0.5)
        if self.go_up():
            if self.chance(0.5):
                risky_edits.write_rows(self.database, self.schema, self.random)
            self.obstruct(self.schema, old_schema, 0.2)
            is_undone = self.chance(0.7) and self.go_back()
        else:
            is_undone = self.states() == {"pending"} or self.go_back()
        if is_undone:
            shutil.rmtree(self.folder / "migrations")
            (self.folder / "kept").rename(self.folder / "migrations")
            self.schema = old_schema
            self.write(self.folder)
            return True
        shutil.rmtree(self.folder / "kept")
        is_applied = self.states() == {"applied"}
        self.number += len(self.directories())
        return is_applied

    def check(self) -> None:
        self.obstacles.clear()
        self.database.wipe()
        self.editor(self.schema, self.random, archives=False).start()
        self.write(self.folder)
        self.run("generate")
        if self.chance(0.1):
            assert self.comparison.dry_run(["dry-run"])["ok"], "the dry run of the first migration failed"
        self.apply()
        self.database.add_by_hand(self.schema, Schema(is_sqlite=False))
        for _ in range(ROUNDS):
            if not self.play_round():
                break
        shutil.rmtree(self.folder)


def main(first: int, count: int) -> int:
    database = LivedIn()
    tally, failures = collections.Counter(), collections.defaultdict(list)
    for seed in range(first, first + count):
        series = DryRunSeries(seed, database, tally)
        try:
            series.check()
            tally["series", "passed"] += 1
        except Exception as error:
            kind, details = error.args if isinstance(error, Disagreement) else (type(error).__name__, traceback.format_exc(limit=-2))
            tally["series", "failed"] += 1
            failures[kind].append(seed)
            print(f"seed {seed}: {kind}: {details}", *(f"  by hand: {item.sql}" for item in series.obstacles.standing), sep="\n", flush=True)
    print_summary(tally)
    for kind, seeds in sorted(failures.items()):
        print(f"FAILED, {kind}: seeds " + " ".join(map(str, seeds)))
    return 1 if failures or not tally["locks that agree", "ACCESS EXCLUSIVE"] else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))

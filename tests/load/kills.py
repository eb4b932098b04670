"""kills.py SEED KILLS [CHANGES]

Kills the runner at random moments of the changes of changes.py, while the application works. The
next run must finish. Then the schema is that of a fresh build, the rows are what the ledger says,
and no statement of the application has failed.
"""

import collections
import json
import math
import os
import random
import subprocess
import sys
import time

import changes
from application import Application
from bank import Bank, Migrations, finish, framework

ROWS = 20_000
RATE = 200  # writes a second, and as many reads
TARGETS = 2  # steps in which one round kills
BATCH_TIME = "20ms"  # so that even these few rows take many batches
OVERLAP = 0.1  # seconds for which two versions of the application run together
SECOND_KILL_ODDS = 0.3

Kill = collections.namedtuple("Kill", "command migration is_pooled")


class Trial:
    """One change. Each round starts from the first rows, and kills the runner in some of its migrations."""

    def __init__(self, bank, change):
        self.bank, self.change = bank, change
        self.migrations = Migrations(bank, change, [change.flag])
        for path in self.migrations.manifests:
            path.write_text(json.dumps({**json.loads(path.read_text()), "batches": {"time": BATCH_TIME}}, indent=2))
        self.fresh = {is_applied: bank.fresh_schema(change, is_applied) for is_applied in (False, True)}
        self.seconds = {}  # that each step, a pair of migrations' numbers, took when it was left alone
        self.targets = {False: [], True: []}  # the steps that are next, up and down
        self.rounds, self.kills = 0, []
        self.url = bank.url(bank.owner_role)

    def command(self, phase, goal=None):
        return framework(self.migrations.folder, *phase.arguments(goal), "--database", self.url)

    @staticmethod
    def steps(phase):
        direction = 1 if phase.goal > phase.start else -1
        return [(number, number + direction) for number in range(phase.start, phase.goal, direction)]

    def applied(self):
        return len(self.bank.query("SELECT FROM _migrations WHERE success"))

    def run_for(self, command, seconds):
        """Kills the runner so long after it has connected, unless it has ended. Returns how long it ran from then."""
        runner = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        while runner.poll() is None and not self.bank.has_runner():
            time.sleep(0.001)
        start = time.monotonic()
        try:
            errors = runner.communicate(timeout=seconds)[1]
            assert runner.returncode == 0, f"{' '.join(command)} exited {runner.returncode}\n{errors[:2000]}"
        except subprocess.TimeoutExpired:
            runner.kill()
            runner.communicate()
        return time.monotonic() - start

    def measure(self, phase):
        for step in self.steps(phase):
            self.seconds[step] = self.run_for(self.command(phase, step[1]), None)

    def kill(self, phase, step):
        """A kill counts only if the runner has work left."""
        self.run_for(self.command(phase), random.uniform(0, self.seconds[step]))
        applied = self.applied()
        if applied != phase.goal:
            is_up = phase.goal > phase.start
            self.kills.append(Kill("up" if is_up else "rollback", self.migrations.names[applied + is_up], self.url == os.environ["POOLED_URL"]))

    def interrupt(self, phase, targets):
        """Kills the runner in each of those steps, unless the run before has got past it."""
        for step in (step for step in self.steps(phase) if step in targets):
            if (self.applied() - step[0]) * (step[1] - step[0]) > 0:
                continue
            if self.applied() != step[0]:
                finish(self.command(phase, step[0]))
            for _ in range(1 + (random.random() < SECOND_KILL_ODDS)):
                self.kill(phase, step)
        finish(self.command(phase))

    def run(self, ways, work):
        """Goes each of the ways, up or down, by calling `work` with its phases. Then it judges the result."""
        self.bank.reset(self.change.is_partitioned)
        faults = []
        with Application(self.bank, RATE) as application:
            for way in ways:
                for phase in way:
                    application.deploy(phase.version, OVERLAP)
                    if phase.start != phase.goal:
                        work(phase)
                faults += self.bank.schema_faults(self.fresh[way is self.migrations.up])
        faults += application.failures + self.bank.row_faults(self.change, ways[-1] is self.migrations.up, application.count("write"))
        assert application.count("write") and application.count("read"), "the application did nothing"
        assert not faults, "\n".join(faults)

    def next_target(self, is_rollback):
        """Each step has its turn before any has a second."""
        targets = self.targets[is_rollback]
        if not targets:
            targets += [step for step in self.seconds if (step[1] < step[0]) == is_rollback]
            random.shuffle(targets)
        return targets.pop()

    def round(self):
        up, down = self.migrations.up, self.migrations.down
        if not self.seconds:
            self.run([up, down], self.measure)
        self.rounds += 1
        is_rollback = self.rounds % 3 == 2
        self.url = os.environ["POOLED_URL"] if self.rounds % 2 == 1 else self.bank.url(self.bank.owner_role)
        targets = {self.next_target(is_rollback) for _ in range(TARGETS)}
        self.run([up, down, up] if is_rollback else [up], lambda phase: self.interrupt(phase, targets))


def main(seed, count, names=""):
    random.seed(seed)
    chosen = changes.choose(names)
    random.shuffle(chosen)
    kills, has_failed = [], False
    with Bank(os.environ["TEST_SERVER"], os.environ["BANK"], ROWS) as bank:
        for setting in ("statement_timeout = '2s'", "idle_in_transaction_session_timeout = '2s'", "default_transaction_isolation = serializable"):
            bank.admin.query(f"ALTER ROLE {bank.owner_role} SET {setting}")
        for index, change in enumerate(chosen):
            share = math.ceil((int(count) - len(kills)) / (len(chosen) - index))
            if share <= 0:
                break
            trial = None
            try:
                trial = Trial(bank, change)
                while len(trial.kills) < share:
                    trial.round()
                places = collections.Counter(f"{kill.command} {kill.migration}" for kill in trial.kills)
                print(f"{change.name}: " + ", ".join(f"{number} in {place}" for place, number in sorted(places.items())), flush=True)
                kills += trial.kills
            except AssertionError as error:
                has_failed = True
                print(f"{change.name} FAILED, after the kills {trial.kills[-2:] if trial else []}:\n{error}", flush=True)
    print(f"{len(kills)} kills: {sum(kill.command == 'rollback' for kill in kills)} in a rollback, {sum(kill.is_pooled for kill in kills)} through PgBouncer")
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

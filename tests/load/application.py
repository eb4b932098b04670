"""The application: pgbench runs the transactions of scripts/ at a steady rate, and logs each."""

import dataclasses
import pathlib
import signal
import subprocess
import tempfile
import time

SCRIPTS = pathlib.Path(__file__).resolve().parent / "scripts"
# Readers have clients of their own, or a read would queue behind a write that waits.
WEIGHTS = {"write": {"open": 2, "pay": 3, "edit": 4, "delete": 1}, "read": {"read": 3, "report": 1}}
CLIENTS = 4  # that write, and as many that read


@dataclasses.dataclass
class Transaction:
    kind: str  # read or write
    due: float  # seconds since 1970
    end: float

    @property
    def milliseconds(self):
        return (self.end - self.due) * 1000


class Pgbench:
    def __init__(self, kind, url, variables, rate):
        self.kind = kind
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="pgbench-", dir="."))
        command = ["pgbench", "--no-vacuum", f"--client={CLIENTS}", f"--rate={rate}", "--time=3600", "--log",
                   *(f"--define={name}={value}" for name, value in variables.items()),
                   *(f"--file={SCRIPTS / name}.sql@{weight}" for name, weight in WEIGHTS[kind].items()), url]
        with open(self.folder / "errors", "w") as errors:
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=errors)

    def stop(self):
        """Returns the transactions that succeeded, and a message for each that failed."""
        # This signal ends its time, so that it finishes what it has begun and flushes its log.
        self.process.send_signal(signal.SIGALRM)
        self.process.wait()
        # A client goes on after a deadlock or a serialization failure, and ends at any other error.
        messages = (self.folder / "errors").read_text().split("pgbench: ")
        transactions, failures = [], [message.strip() for message in messages if message.startswith("error: client")]
        for path in self.folder.glob("pgbench_log.*"):
            for _, _, microseconds, script, seconds, fraction, _ in map(str.split, path.read_text().splitlines()):
                if microseconds == "failed":
                    failures.append(f"{list(WEIGHTS[self.kind])[int(script)]}.sql met a deadlock or a serialization failure")
                else:
                    end = int(seconds) + int(fraction) / 1e6
                    transactions.append(Transaction(self.kind, end - int(microseconds) / 1e6, end))
        assert failures or self.process.returncode == 0, f"pgbench exited {self.process.returncode}: {messages}"
        return transactions, failures


class Application:
    """A version of it is known by its name for the column `balance`."""

    def __init__(self, bank, rate):
        self.bank, self.rate = bank, rate
        self.version, self.running = None, []
        self.transactions, self.failures = [], []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop(self.running)

    def deploy(self, version, seconds):
        """Starts that version, and stops the one before it when both have run for so long."""
        if version == self.version:
            return
        old, self.version = list(self.running), version
        url = f"{self.bank.url(self.bank.application_role)}&application_name={version}"
        self.running += [Pgbench(kind, url, {"rows": self.bank.rows, "balance": version}, self.rate) for kind in WEIGHTS]
        while self.bank.count_sessions(version) < CLIENTS * len(WEIGHTS) and all(
                load.process.poll() is None for load in self.running[len(old):]):
            time.sleep(0.01)
        time.sleep(seconds)
        self.stop(old)

    def stop(self, loads):
        for load in list(loads):
            self.running.remove(load)
            transactions, failures = load.stop()
            self.transactions += transactions
            self.failures += failures

    def count(self, kind):
        return sum(transaction.kind == kind for transaction in self.transactions)

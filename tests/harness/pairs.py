"""pairs.py [WORD...]: takes each pair of tests/pairs/ up and down. Its README describes the steps.

A pair runs if its name, FILE/PAIR, holds one of the words. tests/run prepares the environment.
"""

import concurrent.futures
import contextlib
import difflib
import os
import pathlib
import re
import shutil
import subprocess
import sys
import time

import state
from libpq import Connection, Refused
from pair_files import BadFile, read_pairs
from stored_rows import losses, read_contents

SERVER_URL = os.environ["TEST_DATABASE_URL"]
SURROUNDINGS = ["CREATE ROLE alice", "CREATE ROLE bob", "SET allow_in_place_tablespaces = on",
                "CREATE TABLESPACE spare LOCATION ''"]
IS_ONLINE = bool(os.environ.get("ONLINE"))
TIME_LIMIT = int(os.environ.get("TIME_LIMIT") or 300)


class Failure(Exception):
    pass


def expect_same(found, expected, what):
    if found != expected:
        lines = difflib.unified_diff(expected.splitlines(), found.splitlines(), "expected", "found", lineterm="")
        raise Failure(f"{what} is not as expected:\n" + "\n".join(lines))


class Dump:
    def __init__(self, url):
        objects = state.postgres_objects(url, keep_not_null_names=True)
        self.exact = state.spell(objects)
        self.sorted = state.spell(objects, sort_columns=True)


class Trial:
    """One pair, with a project and databases of its own."""

    def __init__(self, pair, number):
        self.pair = pair
        self.prefix = f"pair_{number}"
        self.folder = pathlib.Path(os.environ["TEST_RUN"], self.prefix)
        self.is_lossy = "lossy" in pair.options
        self.databases = []
        self.scratch = None
        self.findings = ""
        self.script = None  # The file of SQL that a failure is likely to be about.

    def new_database(self, name):
        with Connection(SERVER_URL) as server:
            server.query(f"CREATE DATABASE {self.prefix}_{name}")
        self.databases.append(f"{self.prefix}_{name}")
        return SERVER_URL.replace("/postgres?", f"/{self.prefix}_{name}?")

    def clean_up(self):
        with Connection(SERVER_URL) as server:
            for name in self.databases:
                server.query(f"DROP DATABASE {name} WITH (FORCE)")
        shutil.rmtree(self.folder)

    def load(self, url, *parts):
        with Connection(url) as link:
            for sql in parts:
                link.query(sql)

    def framework(self, *arguments, url=None, status=0, why=""):
        command = ["framework", "-C", self.folder, *arguments, *(["--database", url] if url else [])]
        result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                text=True, timeout=TIME_LIMIT, check=False)
        if result.returncode != status:
            raise Failure(f"`framework {' '.join(arguments)}` exits with {result.returncode}, not {status}. {why}\n"
                          + result.stdout)
        return result.stdout

    def foresee(self, *arguments, url, status=0):
        """With REHEARSE set, this dry run is rehearsed and has that exit status."""
        if os.environ.get("REHEARSE"):
            self.scratch = self.scratch or self.new_database("scratch")
            output = self.framework("--json", "migrate", *arguments, "--scratch", self.scratch, url=url, status=status)
            if status == 0 and set(re.findall(r'"rehearsed": ?(\w+)', output)) != {"true"}:
                raise Failure(f"The dry run was not rehearsed:\n{output}")

    def expect_texts(self, output, texts):
        for text in texts:
            if text not in output:
                raise Failure(f"This lacks {text}:\n{output}")

    def schema_files(self):
        files = sorted(path for path in (self.folder / "schema").rglob("*") if path.is_file())
        return "".join(f"==> {path.relative_to(self.folder)}\n{path.read_text()}" for path in files)

    def migrations(self):
        return sorted(self.folder.glob("migrations/[0-9]*"))

    def generate(self, *flags, why=""):
        """The folder of the new migration, or None."""
        count = len(self.migrations())
        self.framework("migrate", "generate", *flags, why=why)
        new = self.migrations()[count:]
        self.script = new[0] / "up.sql" if new else None
        return new[0] if new else None

    def check_rows(self, url, before, when):
        with Connection(url) as link:
            lines = losses(link, before, self.is_lossy)
        if lines:
            raise Failure(f"The rows after {when} are not those from before:\n" + "\n".join(lines))

    def check_agreement(self, url, is_same_order):
        """The database is what the project says, and introspect finds nothing else in it."""
        self.framework("migrate", "drift", url=url)
        files = self.schema_files()
        self.framework("introspect", "--overwrite", url=url)
        if is_same_order:
            expect_same(self.schema_files(), files, "What a second introspect writes")
        else:
            self.framework("migrate", "generate", "--check", why="A second introspect changed the schema.")

    def build_before(self, source, target):
        self.load(source, self.pair.shared, self.pair.parts["before"])
        before = Dump(source)
        self.framework("introspect", url=source)
        if self.generate():
            self.framework("migrate", "up", url=target)
        expect_same(Dump(target).exact, before.exact, "The dump of the first migration")
        return before

    def load_after(self, source):
        if "then" in self.pair.parts:
            self.load(source, self.pair.parts["then"])
            return source
        source = self.new_database("after")
        self.load(source, self.pair.shared, self.pair.parts["after"])
        return source

    def generate_change(self):
        if self.is_lossy:
            self.framework("migrate", "generate", status=2, why="The pair says that it is lossy.")
        flags = ["--allow-destructive"] * self.is_lossy + ["--online", "--allow-downtime"] * IS_ONLINE
        migration = self.generate(*flags, why="" if self.is_lossy else "If values may be lost, write `-- lossy`.")
        if migration is None:
            raise Failure("No migration was generated.")
        sql = self.script.read_text()
        report = subprocess.run(["framework", "-C", self.folder, "migrate", "lint"], capture_output=True, text=True,
                                timeout=TIME_LIMIT, check=False)
        self.findings = report.stdout + report.stderr
        if report.returncode not in (0, 2) or "LINT012" in self.findings:
            raise Failure(f"`migrate lint` cannot read the SQL:\n{self.findings}")
        if IS_ONLINE:
            return migration
        self.expect_texts(sql, self.pair.option("up.sql has"))
        for text in self.pair.option("up.sql lacks"):
            if text in sql:
                raise Failure(f"up.sql holds {text}")
        return migration

    def run(self):
        pair = self.pair
        self.folder.mkdir()
        source, target = self.new_database("before"), self.new_database("target")
        before = self.build_before(source, target)
        if not pair.parts.keys() & {"after", "then"}:
            self.check_agreement(target, True)
            return
        self.script = None
        self.load(target, pair.parts.get("rows", ""))
        with Connection(target) as link:
            rows = read_contents(link)
        source = self.load_after(source)
        after = Dump(source)
        if after.sorted == before.sorted:
            raise Failure("The pair changes nothing.")
        self.framework("introspect", "--overwrite", url=source)
        if pair.option("refused"):
            self.expect_texts(self.framework("migrate", "generate", "--allow-destructive", status=2), pair.option("refused"))
            return

        migration = self.generate_change()
        self.foresee("dry-run", url=target, status=2 if pair.option("up fails") else 0)
        if pair.option("up fails"):
            self.expect_texts(self.framework("migrate", "up", url=target, status=3), pair.option("up fails"))
            if IS_ONLINE:
                self.framework("migrate", "rollback", "--force", "--to", "1", url=target)
            expect_same(Dump(target).exact, before.exact, "The dump after the failure")
            self.check_rows(target, rows, "the failure")
            return
        self.framework("migrate", "up", url=target)
        found = Dump(target)
        expect_same(found.sorted, after.sorted, "The dump after up")
        self.check_rows(target, rows, "up")
        self.check_agreement(target, found.exact == after.exact)

        self.script = migration / "down.sql"
        is_forced = self.is_lossy or pair.option("rollback")
        rollback = ["rollback", "--to", str(int(migration.name.split("_")[0]) - 1), *["--force"] * bool(is_forced)]
        self.foresee(*rollback, "--dry-run", url=target)
        self.framework("migrate", *rollback, url=target, why="" if is_forced else "If it must discard values, write `-- rollback: forced`.")
        expect_same(Dump(target).sorted, before.sorted, "The dump after the rollback")
        if not self.is_lossy:
            self.check_rows(target, rows, "the rollback")

    def report(self):
        """Nothing if the pair passes."""
        try:
            self.run()
            text = ""
        except (Failure, Refused, subprocess.SubprocessError) as error:
            text = f"FAILED {self.pair.name} ({self.pair.place})\n{str(error).rstrip()}\n"
        if text or os.environ.get("VERBOSE"):
            text = text or f"ok {self.pair.name}\n"
            if os.environ.get("VERBOSE") or not self.script:
                text += self.schema_files() + self.findings
            if self.script:
                sql = re.sub(r"\n\n+", "\n", self.script.read_text())
                text += f"==> {self.script.relative_to(self.folder)}\n{sql}"
        if os.environ.get("KEEP"):
            return text and f"{text}Its project is {self.folder}.\n"
        self.clean_up()
        return text


def try_pair(pair, number):
    return Trial(pair, number).report()


def main(words):
    os.environ["ASAN_OPTIONS"] = "exitcode=99"
    pairs = []
    for path in sorted(pathlib.Path("tests/pairs").glob("*.sql")):
        pairs += [pair for pair in read_pairs(path) if not words or any(word in pair.name for word in words)]
    if not pairs:
        sys.exit("No pair has such a name.")
    with Connection(SERVER_URL) as server:
        version = int(server.query("SHOW server_version_num")[0][0]) // 10000
        for sql in SURROUNDINGS:
            server.query(sql)
    runnable = [pair for pair in pairs if pair.needs <= version]
    started, failed = time.monotonic(), []
    with contextlib.ExitStack() as stack:
        pool = concurrent.futures.ThreadPoolExecutor(int(os.environ.get("JOBS") or os.cpu_count()))
        stack.callback(pool.shutdown, cancel_futures=True)
        for pair, text in zip(runnable, pool.map(try_pair, runnable, range(len(runnable)))):
            if text:
                print(text, flush=True)
            if text.startswith("FAILED"):
                failed.append(pair.name)
    if failed:
        print("Failed:", *failed, sep="\n  ")
    print(f"{len(runnable) - len(failed)} pairs passed and {len(failed)} failed on PostgreSQL {version}, in "
          f"{time.monotonic() - started:.0f} s. {len(pairs) - len(runnable)} need a later version.")
    sys.exit(bool(failed))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except BadFile as error:
        sys.exit(str(error))

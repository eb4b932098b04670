"""The database that the application uses, and the migrations of a change to it."""

import dataclasses
import difflib
import json
import pathlib
import shutil
import subprocess
import sys

from changes import write_project

HERE = pathlib.Path(__file__).resolve().parent

sys.path.append(str(HERE.parent / "harness"))
import state
from libpq import Connection


def framework(folder, *arguments):
    return ["framework", "-C", str(folder), "migrate", *arguments]


def finish(command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, f"{' '.join(command)} exited {done.returncode}\n{done.stdout[-999:]}{done.stderr[:2000]}"


@dataclasses.dataclass
class Phase:
    """The way from one migration to another, while one version of the application runs."""

    start: int
    goal: int
    version: str
    flags: list

    def arguments(self, goal=None):
        return ["up" if self.goal > self.start else "rollback", "--to", str(goal or self.goal), *self.flags]


class Migrations:
    """The project after a change, with the migrations that `migrate generate` makes with `flags`."""

    def __init__(self, bank, change, flags):
        self.change = change
        self.folder = pathlib.Path(f"{change.name}{''.join(flags)}")
        shutil.rmtree(self.folder, ignore_errors=True)
        for edits, arguments in [({}, []), (change.edits, ["change", *flags, *["--allow-destructive"] * change.is_destructive])]:
            write_project(self.folder, bank.application_role, change.is_partitioned, edits)
            finish(framework(self.folder, "generate", *arguments))
        self.manifests = sorted(self.folder.glob("migrations/*/manifest.json"))
        self.names = {number: path.parent.name for number, path in enumerate(self.manifests, 1)}
        last = len(self.manifests)
        expanded = next((number for number, path in enumerate(self.manifests) if json.loads(path.read_text()).get("contract")), last)
        force = ["--force"] * change.rollback_loses_values
        self.up = [Phase(1, expanded, "balance", []), Phase(expanded, last, change.balance, ["--contract"])]
        self.down = [Phase(last, expanded, change.balance, force), Phase(expanded, 1, "balance", force)]


class Bank:
    """The database `name` on the server in the folder `server`. Its owner is no superuser."""

    def __init__(self, server, name, rows):
        assert rows >= 10 and rows % 10 == 0, "the number of rows must be a multiple of 10"
        self.server, self.name, self.rows = server, name, rows
        self.owner_role, self.application_role = f"{name}_owner", f"{name}_application"
        self.admin = Connection(self.url(database="postgres"))
        self.admin.query(f"CREATE ROLE {self.owner_role} LOGIN; CREATE ROLE {self.application_role} LOGIN")
        self.templates = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for name in self.templates.values():
            self.admin.query(f"DROP DATABASE {name} WITH (FORCE)")
        self.admin.close()

    def url(self, role="postgres", database=None):
        return f"postgresql:///{database or self.name}?host={self.server}&user={role}"

    def query(self, *statements):
        with Connection(self.url()) as connection:
            return [connection.query(statement) for statement in statements][-1]

    def count_sessions(self, application_name):
        return len(self.admin.query(f"SELECT FROM pg_stat_activity WHERE datname = '{self.name}' AND application_name = '{application_name}'"))

    def has_runner(self):
        return bool(self.admin.query(f"SELECT FROM pg_stat_activity WHERE usename = '{self.owner_role}' AND state <> 'idle'"))

    def create(self, template):
        (version,), = self.admin.query("SHOW server_version_num")
        # For a large database, a copy of the files is much faster than one through the log.
        strategy = "STRATEGY FILE_COPY" * (int(version) >= 150000 and self.rows >= 100_000)
        self.admin.query(f"DROP DATABASE IF EXISTS {self.name} WITH (FORCE)")
        self.admin.query(f"CREATE DATABASE {self.name} OWNER {self.owner_role} TEMPLATE {template} {strategy}")

    def build(self, is_partitioned, edits):
        """Makes the schema in one migration, without rows."""
        self.create("template0")
        self.query(f"ALTER SCHEMA public OWNER TO {self.owner_role}", (HERE / "ledger.sql").read_text())
        shutil.rmtree("fresh", ignore_errors=True)
        write_project("fresh", self.application_role, is_partitioned, edits)
        finish(framework("fresh", "generate"))
        finish(framework("fresh", "up", "--database", self.url(self.owner_role)))

    def reset(self, is_partitioned):
        """Gives the database its first schema and its first rows."""
        if is_partitioned not in self.templates:
            self.build(is_partitioned, {})
            self.query("SET session_replication_role = replica", f"""
                INSERT INTO accounts (id, tenant, balance, price, updated_at)
                SELECT n, 1 + n % 100, n % 1000, '1,' || lpad((n % 1000)::text, 3, '0'), '2020-01-01 UTC'
                FROM generate_series(1, {self.rows}) AS n;
                INSERT INTO entries (account_id, amount) SELECT 5 * n, n % 100 FROM generate_series(1, {self.rows} / 5) AS n;
                SELECT setval('accounts_id_seq', {self.rows})""", "VACUUM (FREEZE, ANALYZE) accounts, entries")
            template = f"{self.name}_template{len(self.templates)}"
            self.admin.query(f"ALTER DATABASE {self.name} RENAME TO {template}")
            self.templates[is_partitioned] = template
        self.create(self.templates[is_partitioned])

    def schema(self):
        """pg_dump, with the columns of each table in order of name."""
        return state.spell(state.postgres_objects(self.url()), sort_columns=True).splitlines()

    def fresh_schema(self, change, is_applied):
        self.build(change.is_partitioned, change.edits if is_applied else {})
        return self.schema()

    def schema_faults(self, expected):
        difference = "\n".join(difflib.unified_diff(expected, self.schema(), "fresh", "migrated", lineterm="", n=1))
        return [f"the schema is not that of a fresh build:\n{difference}"] if difference else []

    def row_faults(self, change, is_applied, acknowledged):
        """What is wrong with the rows, when the application has stopped after so many writes."""
        names = {"balance": change.balance, "condition": change.condition} if is_applied else {"balance": "balance", "condition": "true"}
        # A rollback leaves what a fill has written.
        query = (HERE / "faults.sql").read_text().format(rows=self.rows, fill=change.fill, **names)
        faults = [fault for fault, in self.query("SET work_mem = '256MB'", query)]
        (noted,), = self.query("SELECT count(*) FROM books.ledger")
        return faults + [f"{acknowledged} writes were acknowledged, and the ledger has {noted}"] * (int(noted) != acknowledged)

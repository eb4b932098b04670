"""Runs lint on each case of ENGINE.cases, and holds what it says against a real database.

A line is `CODES [FLAG] | SQL`. The codes are the numbers of all that lint must report, or `none`.
In the SQL, `\\n` is a line break, and what stands before ` ;; ` is an earlier migration.

| Flag          | The case                                                  |
| ------------- | --------------------------------------------------------- |
| `alone`       | has "transactional": false                                |
| `postgres=17` | has that setting                                          |
| `needs=18`    | runs only on a server that is at least so new             |
| `offline`     | names what the database lacks, or does what cannot be undone |

A case with one of the first two flags, or an earlier migration, is not run on PostgreSQL.
"""

import json
import os
import re
import sqlite3
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
FAILS = {"007", "044", "045", "047", "048", "053", "054", "056"}
REWRITES = {"005", "008"}
SCANS = {"006", "009", "010", "016", "017"}
LOCKS = REWRITES | SCANS | {"014", "015", "018", "019"}

# For each table or index of the first migration: its file, its scans, and whether writers wait.
PROBE = """
SELECT coalesce(json_object_agg(c.oid, json_build_array(c.relkind, c.relfilenode,
    pg_stat_get_xact_numscans(c.oid),
    EXISTS (SELECT FROM pg_locks WHERE relation = c.oid AND pid = pg_backend_pid() AND mode IN
        ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')))), '{}')::jsonb
FROM pg_class AS c
WHERE c.oid >= 16384 AND c.relkind IN ('r', 'p', 'm', 'i') AND c.relpersistence <> 't';
"""


@dataclass
class Case:
    place: str
    codes: set
    flags: dict
    migrations: list


def read_cases(engine):
    cases = []
    for number, line in enumerate((HERE / f"{engine}.cases").read_text().splitlines(), 1):
        if line and not line.startswith("#"):
            head, sql = line.split(" | ", 1)
            cases.append(Case(f"{engine}.cases:{number}: {line}", set(re.findall(r"\b\d{3}\b", head)),
                              dict(re.findall(r"\[(\w+)=?(\w*)\]", head)), sql.replace("\\n", "\n").split(" ;; ")))
    return cases


def lint(engine, case, folder):
    settings = {"targets": [engine]}
    if "postgres" in case.flags:
        settings["postgres"] = int(case.flags["postgres"])
    texts = [(HERE / f"{engine}.sql").read_text(), *case.migrations]
    for number, text in enumerate(texts, 1):
        path = folder / "migrations" / ("sqlite" if engine == "sqlite" else "") / f"{number:03}_step"
        path.mkdir(parents=True)
        (path / "up.sql").write_text(text + "\n")
        (path / "down.sql").write_text("")
        (path / "manifest.json").write_text(json.dumps({
            "id": path.name, "version": 2, "description": "", "timestamp": "2030-01-01T00:00:00Z", "dslHashes": {},
            "transactional": number < len(texts) or "alone" not in case.flags}))
    (folder / "framework.json").write_text(json.dumps(settings))
    run = subprocess.run(["framework", "-C", folder, "migrate", "lint", str(len(texts)), "--json"],
                         capture_output=True, text=True, check=False)
    if run.returncode != (2 if case.codes - {"012"} else 0) and not run.stdout:
        return f"exit status {run.returncode}: {run.stderr}"
    diagnostics = json.loads(run.stdout)["diagnostics"]
    codes = {diagnostic["code"].removeprefix("LINT") for diagnostic in diagnostics}
    if codes != case.codes or run.returncode != (2 if codes - {"012"} else 0):
        return f"exit status {run.returncode}, with {[(each['code'], each['message']) for each in diagnostics]}"
    return None


def psql(script):
    return subprocess.run(["psql", "-XqAt", os.environ["DATABASE_URL"]], input=script, capture_output=True,
                          text=True, check=True)


def compare_with_server(case, before, after):
    """`after` is None if the case failed."""
    if (after is None) != bool(case.codes & FAILS):
        return "the server refuses it" if after is None else "the server runs it"
    if after is None:
        return None
    kept = [(before[oid], after[oid]) for oid in before if oid in after]
    rewrites = any(old[1] != new[1] and old[0] != "i" for old, new in kept)
    reindexes = any(old[1] != new[1] and old[0] == "i" for old, new in kept)
    locks = any(new[3] and new[0] != "i" for _, new in kept)
    scans = any(old[2] < new[2] and old[0] == "r" for old, new in kept)
    scans_locked = any(old[2] < new[2] and old[0] == "r" and new[3] for old, new in kept)
    if case.codes & REWRITES and not (rewrites or (reindexes and "REINDEX" in case.migrations[0])):
        return "the server rewrites nothing"
    if rewrites and not case.codes & (REWRITES | {"003"}):
        return "the server rewrites a table"
    if case.codes & LOCKS and not locks:
        return "the server makes no writer wait"
    if case.codes & SCANS and not scans:
        return "the server scans no table"
    if scans_locked and not case.codes & (REWRITES | SCANS | {"003"}):
        return "the server scans a table while its writers wait"
    return None


def run_on_postgres(cases):
    version = int(psql("SHOW server_version_num").stdout) // 10000
    cases = [case for case in cases if len(case.migrations) == 1 and int(case.flags.get("needs", 0)) <= version
             and not case.flags.keys() & {"alone", "offline", "postgres"}]
    psql("\\set ON_ERROR_STOP on\n" + (HERE / "postgres.sql").read_text())
    script = "".join(f"BEGIN;\n\\echo @case\n{PROBE}\\o /dev/null\n{case.migrations[0]}\n;\n\\o\n{PROBE}ROLLBACK;\n"
                     for case in cases)
    outputs = psql(script).stdout.split("@case\n")[1:]
    assert len(outputs) == len(cases)
    for case, output in zip(cases, outputs):
        before, after = [*map(json.loads, output.splitlines()), None][:2]
        yield case, compare_with_server(case, before, after)


def run_on_sqlite(cases):
    for case in cases:
        if "offline" in case.flags:
            continue
        database = sqlite3.connect(":memory:", isolation_level=None)
        database.executescript((HERE / "sqlite.sql").read_text())
        sql = case.migrations[0]
        try:
            database.executescript(sql if "alone" in case.flags or "BEGIN TRANSACTION" in sql else f"BEGIN; {sql}")
            yield case, "SQLite runs it" if case.codes & FAILS else None
        except sqlite3.Error as error:
            yield case, None if case.codes & FAILS else f"SQLite refuses it: {error}"
        database.close()


def main():
    results, covered = [], set()
    for engine, run in (("postgres", run_on_postgres), ("sqlite", run_on_sqlite)):
        cases = read_cases(engine)
        for number, case in enumerate(cases):
            results.append((case, lint(engine, case, Path(f"{engine}_{number}"))))
            covered |= case.codes
        tried = list(run(cases))
        print(f"{engine}: {len(cases)} cases, {len(tried)} of them also run on the database")
        results += tried
    faults = [f"{case.place}\n    {fault}" for case, fault in results if fault is not None]
    codes = re.findall(r"CODE\(LINT(\d+)", (HERE.parent.parent / "base/codes/lint.def").read_text())
    faults += [f"LINT{code} has no case" for code in codes if code not in covered]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()

"""What the benchmarks share: timing, memory, databases and projects."""

import json
import os
import pathlib
import shutil
import statistics
import subprocess
import sys
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "property"))
from database import Postgres

PEERS = pathlib.Path(os.environ["TEST_BUILD"]) / "npm/peers/node_modules"
SERVER = os.environ["TEST_SERVER"]
# pg_dump locks every table, and the server has room for 10,000 of them only after a restart.
subprocess.run(["bash", "-c", 'source "$TEST_ROOT/tests/harness/server.sh"; server_stop "$TEST_SERVER" fast; '
                'server_start "$TEST_SERVER" max_locks_per_transaction=512'], check=True)
admin = Postgres(os.environ["TEST_DATABASE_URL"])


def make_durable():
    """The tests' server flushes nothing. Measurements need one that does."""
    for setting in ("fsync = on", "full_page_writes = on"):
        admin.query(f"ALTER SYSTEM SET {setting}")
    admin.query("SELECT pg_reload_conf()")


def new_database(name):
    admin.query(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
    admin.query(f"CREATE DATABASE {name}")
    admin.query("CHECKPOINT")
    return f"postgresql:///{name}?host={SERVER}&user=postgres"


def enter(name):
    folder = pathlib.Path(os.environ["TEST_RUN"]) / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    os.chdir(folder)


def write(path, text):
    pathlib.Path(path).parent.mkdir(parents=True, exist_ok=True)
    pathlib.Path(path).write_text(text)


def run(*command):
    """Returns the milliseconds that it took."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, f"{command} exited {done.returncode}\n{done.stdout[-999:]}{done.stderr[-999:]}"
    return (time.perf_counter() - start) * 1000


def peak_memory(*command):
    """MiB. A child of Python would count Python's own pages, so time(1) starts it."""
    run("/usr/bin/time", "--format=%M", "--output=memory", *command)
    return int(pathlib.Path("memory").read_text()) / 1024


def race(rounds, contenders):
    """Runs each (prepare, command) in turn, `rounds` times. Returns the median milliseconds and the peak MiB of each."""
    times = [[] for _ in contenders]
    for _ in range(rounds):
        for results, (prepare, command) in zip(times, contenders):
            prepare()
            results.append(run(*command))
    figures = []
    for results, (prepare, command) in zip(times, contenders):
        prepare()
        figures.append((statistics.median(results), peak_memory(*command)))
    return figures


def nothing():
    pass


def report(work, name, figures, remark=""):
    print(f"{work:<34} {name:<22} {figures[0]:>9.1f} ms {figures[1]:>7.1f} MiB  {remark}", flush=True)


def describe_models(count):
    """Each has 10 mixed fields, one of them unique, and an indexed foreign key."""
    kinds = ["unique text", "text", "long text", "number", "big number", "decimal", "boolean", "timestamp", "json", "uuid"]
    fields = "".join(f"- has field{index} as {kind}\n" for index, kind in enumerate(kinds))
    return "".join(f"Model{number}:\n{fields}- belongs to Model{max(number - 1, 0)} as parent\n" for number in range(count))


def write_migration(name, previous, sql):
    manifest = {"id": name, "version": 1, "description": name, "timestamp": "2030-01-01T00:00:00Z", "dslHashes": {}, "dependencies": previous}
    write(f"migrations/{name}/up.sql", sql)
    write(f"migrations/{name}/down.sql", "")
    write(f"migrations/{name}/manifest.json", json.dumps(manifest, indent=2))

"""torture.py runner|server|online|sqlite|generate SEED KILLS

Kills the runner, the server or the generator at random moments. Afterwards the schema, _migrations
and _migrations_config agree on one migration, and a rerun finishes.
"""

import json
import os
import pathlib
import random
import shutil
import subprocess
import sys
import time

from database import Postgres, Refused, Sqlite

mode, seed, kills = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
random.seed(seed)
os.environ["SOURCE_DATE_EPOCH"] = "1900000000"
if mode == "sqlite":
    os.environ["DATABASE_URL"] = "sqlite:torture.db"
EDITS = 6


def connect():
    return Sqlite("torture.db") if mode == "sqlite" else Postgres(os.environ["DATABASE_URL"])


def finish(*arguments):
    """Returns how long it took."""
    start = time.monotonic()
    done = subprocess.run(["framework", "migrate", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, f"migrate {' '.join(arguments)} exited {done.returncode}\n{done.stderr}"
    return time.monotonic() - start


def control_server(action):
    subprocess.run(["bash", "-c", f'source "$TEST_ROOT/tests/harness/server.sh"; server_{action} "$TORTURED_SERVER"'], check=True)


def interrupt(seconds, *arguments):
    """Returns whether the command was still at work."""
    process = subprocess.Popen(["framework", "migrate", *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    time.sleep(random.uniform(0, seconds))
    if mode == "server":
        control_server("stop")
        control_server("start")
    else:
        process.kill()
    return process.wait() != 0


def describe(step):
    ddl = "Item[s]:\n- has label as long text\n"
    for number in range(step):
        ddl += f"- has size{number} as {'big number' if number < step - 2 and mode != 'online' else 'number'} and required, default {number}\n"
        ddl += f"- unique on (label, size{number})\n"
    ddl += "".join(f"Part{number}:\n- belongs to Item\n" for number in range(step))
    pathlib.Path("schema").mkdir(exist_ok=True)
    pathlib.Path("schema/ddl.dsl").write_text(ddl)
    pathlib.Path("schema/api.dsl").write_text(f"Rate limit:\n- {step + 1} requests per minute per user\n")
    pathlib.Path("framework.json").write_text(json.dumps({"targets": ["sqlite" if mode == "sqlite" else "postgres"]}))


def read_state():
    """The number of applied migrations, whether one has run in part, and all that they made."""
    database = connect()
    while mode != "sqlite" and database.query(
            "SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name LIKE 'framework-%'"):
        time.sleep(0.005)
    try:
        is_midway = bool(database.query("SELECT 1 FROM _migrations_progress"))
    except Refused:
        is_midway = False
    count = len(database.query("SELECT id FROM _migrations"))
    state = database.catalog(), database.query("SELECT file, key, value FROM _migrations_config ORDER BY 1, 2"), \
        database.query("SELECT count(*), sum(length(label)) FROM items")
    database.close()
    return count, is_midway, state


def torture_runner():
    for step in range(EDITS):
        describe(step)
        finish("generate", *["--online"] * (mode == "online"))
    last = len(list(pathlib.Path("migrations").glob("**/manifest.json")))
    finish("up", "--to", "1")
    database = connect()
    database.query("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000) INSERT INTO items (label) SELECT 'x' || i FROM n")
    database.close()
    expected = {}
    for number in range(1, last + 1):
        finish("up", "--to", str(number))
        expected[number] = read_state()[2]
    commands = {1: ["rollback", "--to", "1", "--force"], last: ["up"]}
    seconds = {goal: finish(*command) for goal, command in commands.items()}
    goal, hits, stops = 1, 0, set()
    while hits < kills:
        hits += interrupt(seconds[goal], *commands[goal])
        count, is_midway, state = read_state()
        assert is_midway or state == expected[count], f"after kill {hits} the database is not as migration {count} leaves it"
        stops.add((goal, count))
        finish(*commands[goal], "--lock-wait", "20s")
        assert read_state() == (goal, False, expected[goal]), f"the rerun after kill {hits} did not arrive"
        goal = last + 1 - goal
    return len(stops)


def read_tree():
    return {path: path.read_bytes() for path in pathlib.Path("migrations").rglob("*") if path.is_file() and "/." not in str(path)}


def torture_generator():
    describe(1)
    finish("generate")
    shutil.copytree("migrations", "old")
    old = read_tree()
    describe(40)
    seconds = finish("generate")
    new = read_tree()
    snapshot = pathlib.Path("migrations/schema.snapshot.json")
    # The directory is what counts: a snapshot that lags behind it is made good from its deltas.
    states = [old, new, {**new, snapshot: old[snapshot]}]
    hits, stops = 0, set()
    while hits < kills:
        shutil.rmtree("migrations")
        shutil.copytree("old", "migrations")
        hits += interrupt(seconds, "generate")
        assert read_tree() in states, f"kill {hits} left a state that is neither old nor new"
        stops.add(states.index(read_tree()))
        finish("generate")
        assert read_tree() == new, f"the rerun after kill {hits} wrote something else"
    return len(stops)


places = torture_generator() if mode == "generate" else torture_runner()
print(f"{mode}: {kills} kills, which left {places} different states")

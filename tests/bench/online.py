"""What the application suffers from each change of tests/load/changes.py, made plainly and online.

ROWS, CHANGES, WAYS (plain, online, tenth), RATE and ROLLBACK=1 choose what is measured.
"""

import os
import pathlib
import subprocess
import sys
import time

from common import enter, peak_memory

sys.path.append(str(pathlib.Path(__file__).resolve().parent.parent / "load"))
import changes
from application import Application
from bank import Bank, Migrations, framework

ROWS = int(os.environ.get("ROWS") or 5_000_000)
RATE = int(os.environ.get("RATE") or 200)
WAYS = (os.environ.get("WAYS") or "plain online tenth").split()
SETTLING = 2  # seconds of load before and after a migration, and with both versions of the application
SETTINGS = ("fsync=on full_page_writes=on wal_level=logical shared_buffers=2GB maintenance_work_mem=256MB "
            "min_wal_size=2GB max_wal_size=8GB")
HEADINGS = ["Change", "Way", "Time", "Longest read", "Longest write", "99% of writes", "Failed", "Writes kept",
            "Table", "Indexes", "Memory", "Longest wait in"]


def start_server():
    """It has the usual 16 MB in each file of its log, where the tests' servers have one."""
    folder = f"{os.environ['TEST_RUN']}/production"
    subprocess.run(["bash", "-ec", f"""
        source "$TEST_ROOT/tests/harness/server.sh"
        server_create "$0"
        as_server_user "$FRAMEWORK_POSTGRES_BIN/pg_resetwal" --wal-segsize 16 "$0" >/dev/null
        server_start "$0" {SETTINGS}""", folder], check=True)
    return folder


def print_row(*cells):
    print("| " + " | ".join([*cells, *[""] * (len(HEADINGS) - len(cells))]) + " |", flush=True)


def sizes(bank):
    """The bytes of the accounts, and of their indexes."""
    return [int(size) for size in bank.query("""
        SELECT sum(pg_table_size(oid)), sum(pg_indexes_size(oid))
        FROM pg_class
        WHERE relkind = 'r' AND relname ~ '^accounts'""")[0]]


def wait_cells(transactions):
    reads, writes = (sorted(each.milliseconds for each in transactions if each.kind == kind) for kind in ("read", "write"))
    return [f"{wait:,.0f} ms" for wait in (reads[-1], writes[-1], writes[len(writes) * 99 // 100])]


def migration_at(bank, moment):
    """The first that had not ended by then."""
    rows = bank.query(f"SELECT migration_id FROM _migrations_history WHERE executed_at >= to_timestamp({moment}) ORDER BY id LIMIT 1")
    return rows[0][0] if rows else ""


def migrate(bank, migrations, phases, application):
    """Returns the runner's seconds, its peak memory, and the error if it failed."""
    seconds, memory = 0, 0
    for phase in phases:
        application.deploy(phase.version, SETTLING)
        if phase.start == phase.goal:
            continue
        start = time.monotonic()
        try:
            memory = max(memory, peak_memory(*framework(migrations.folder, *phase.arguments(), "--database", bank.url(bank.owner_role))))
        except AssertionError as error:
            return seconds + time.monotonic() - start, memory, str(error)
        seconds += time.monotonic() - start
    return seconds, memory, None


def measure(bank, migrations, way, schema, acknowledged=0):
    """Prints a row. Returns whether all went well, and how many writes the database has acknowledged."""
    is_up = way != "rollback"
    phases = migrations.up if is_up else migrations.down
    before = sizes(bank)
    with Application(bank, RATE) as application:
        application.deploy(phases[0].version, SETTLING)
        start = time.time()
        seconds, memory, error = migrate(bank, migrations, phases, application)
        time.sleep(SETTLING)
    acknowledged += application.count("write")
    faults = [] if error else bank.row_faults(migrations.change, is_up, acknowledged)
    during = [each for each in application.transactions if each.end >= start]
    longest = max(during, key=lambda each: each.milliseconds)
    print_row(migrations.change.name, way, f"{'FAILED after ' * bool(error)}{seconds:.1f} s", *wait_cells(during),
              str(len(application.failures)), "" if error else "NOT ALL" if faults else f"all {application.count('write'):,}",
              *(f"{old / 2**20:,.0f} to {new / 2**20:,.0f} MiB" for old, new in zip(before, sizes(bank))),
              "" if error else f"{memory:.1f} MiB", migration_at(bank, longest.due))
    faults += [error] if error else bank.schema_faults(schema)
    # A plain migration may well make the application fail, as a rename does.
    faults += application.failures[:3] * (way != "plain")
    for message in faults:
        print(message, file=sys.stderr, flush=True)
    # It may also fail itself: a plain fill holds the rows that the writers in its way are waiting for.
    return not faults or (way == "plain" and bool(error)), acknowledged


def measure_idle(bank):
    """The load alone, for a minute at full size: the waits that the machine causes by itself."""
    seconds = max(ROWS // 83_000, 3)
    bank.reset(is_partitioned=False)
    with Application(bank, RATE) as application:
        application.deploy("balance", SETTLING)
        start = time.time()
        time.sleep(seconds)
    print_row("none", "", f"{seconds:.1f} s", *wait_cells([each for each in application.transactions if each.end >= start]),
              str(len(application.failures)))


def measure_change(bank, change, way):
    try:
        migrations = Migrations(bank, change, [change.flag] * (way != "plain"))
        old, new = (bank.fresh_schema(change, is_applied) for is_applied in (False, True))
        bank.reset(change.is_partitioned)
        is_well, acknowledged = measure(bank, migrations, way, new)
        if is_well and way == "online" and os.environ.get("ROLLBACK"):
            is_well, _ = measure(bank, migrations, "rollback", old, acknowledged)
        return is_well
    except AssertionError as error:
        print(f"{change.name}, {way}: {error}", file=sys.stderr, flush=True)
        return False


def online():
    chosen = changes.choose(os.environ.get("CHANGES", ""))
    enter("online")
    server = start_server()
    results = []
    with Bank(server, "bank", ROWS) as bank, Bank(server, "small_bank", ROWS // 100 * 10) as small_bank:
        print_row(*HEADINGS)
        print_row(*["---"] * len(HEADINGS))
        measure_idle(bank)
        for change in chosen:
            results += [measure_change(bank, change, way) for way in WAYS if way != "tenth"]
            if "tenth" in WAYS:
                results.append(measure_change(small_bank, change, "tenth"))
    if not all(results):
        sys.exit("A migration failed, lost a write or made the application fail.")

"""How long others wait: writers during a migration, readers behind a queue, the run after a kill."""

import pathlib
import signal
import statistics
import subprocess
import threading
import time

from common import Postgres, enter, new_database, run, write, write_migration

ROWS = 5_000_000
BEFORE = "Shop[s]:\nSale[s]:\n- has code as big number\n- has amount as number\n- has shop id as number\n- has day as number\n"
AFTER = ("Shop[s]:\nSale[s]:\n- has code as unique big number\n- has amount as number\n- belongs to Shop, no index\n"
         "- has day as indexed number and required\n- check positive: `amount > 0`\n")


def writers():
    for flags in ([], ["--online"]):
        enter("writers")
        url = new_database("writers")
        ours = ["framework", "--database", url, "migrate"]
        write("schema/ddl.dsl", BEFORE)
        run(*ours, "generate")
        run(*ours, "up")
        run("psql", "-X", url, "-c", "INSERT INTO shops VALUES (1)",
            "-c", f"INSERT INTO sales SELECT n, n, 1, 1, n % 365 FROM generate_series(1, {ROWS}) AS n",
            "-c", f"SELECT setval('sales_id_seq', {ROWS})", "-c", "VACUUM ANALYZE sales", "-c", "CHECKPOINT")
        write("schema/ddl.dsl", AFTER)
        run(*ours, "generate", "--data", *flags)
        write("load.sql", f"\\set id random(1, {ROWS})\nUPDATE sales SET amount = amount + 1 WHERE id = :id;\n"
              "INSERT INTO sales (amount, shop_id, day) VALUES (1, 1, 1);\n")
        load = subprocess.Popen(["pgbench", "-n", "-c", "4", "-R", "200", "-T", "3600", "-l", "-f", "load.sql", url],
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        time.sleep(2)
        took = run(*ours, "up")
        time.sleep(2)
        # The signal that ends its time, so that it flushes its log and prints its summary.
        load.send_signal(signal.SIGALRM)
        summary = load.communicate()[0]
        assert load.returncode == 0 and "failed transactions: 0" in summary, summary
        waits = [int(line.split()[2]) / 1000 for path in pathlib.Path().glob("pgbench_log*") for line in path.read_text().splitlines()]
        print(f"longest write stall, {' '.join(flags) or 'plain':<9} {max(waits):9.1f} ms  ({len(waits)} writes, none failed; the migration took {took / 1000:.1f} s)", flush=True)


def readers():
    enter("readers")
    url = new_database("readers")
    holder, reader = Postgres(url), Postgres(url)
    holder.query("CREATE TABLE a (b int)")
    holder.query("BEGIN; TABLE a")
    write_migration("001_alter", [], "ALTER TABLE a ADD c int;")
    threading.Timer(5, holder.query, ["COMMIT"]).start()
    runner = subprocess.Popen(["framework", "--quiet", "--database", url, "migrate", "up"])
    longest = 0
    while runner.poll() is None:
        start = time.perf_counter()
        reader.query("TABLE a")
        longest = max(longest, time.perf_counter() - start)
        time.sleep(0.002)
    assert runner.returncode == 0
    print(f"longest read stall behind a 5 s transaction {longest * 1000:9.1f} ms", flush=True)

    write_migration("002_slow", ["001_alter"], "ALTER TABLE a ADD d int; SELECT pg_sleep(20);")
    runner = subprocess.Popen(["framework", "--quiet", "--database", url, "migrate", "up"])
    while not reader.query("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"):
        time.sleep(0.01)
    runner.kill()
    runner.wait()
    write("migrations/002_slow/up.sql", "ALTER TABLE a ADD d int;")
    print(f"the next run after kill -9                  {run('framework', '--database', url, 'migrate', 'up'):9.1f} ms", flush=True)


def policies():
    enter("policies")
    url = new_database("policies")
    database = Postgres(url)
    database.query("CREATE ROLE app")
    write("schema/ddl.dsl", "User[s]:\nNote[s]:\n- has body as text\n- belongs to User\n")
    write("schema/auth.dsl", "Roles:\n- admin\nRules for Notes:\n- users can read own Notes\n- admins can read any Note\n"
          "Database enforcement:\n- application role: app\n")
    for command in ("generate", "up"):
        run("framework", "--database", url, "migrate", command)
    database.query("INSERT INTO users SELECT generate_series(1, 1000);"
                   "INSERT INTO notes SELECT n, md5(n::text), 1 + n % 1000 FROM generate_series(1, 1000000) AS n")
    database.query("VACUUM ANALYZE")
    # One session for both, or the result would depend on which core each server process is on.
    database.query("SET request.jwt.claims = '{\"sub\": \"7\"}'; SET ROLE app")
    query = "SELECT count(*), max(body) FROM notes"
    assert "idx_notes_user_id" in str(database.query(f"EXPLAIN {query}"))
    sides = [("SET ROLE app", query, []), ("RESET ROLE", f"{query} WHERE user_id = 7", [])]
    answers = set()
    for _ in range(21):
        for role, sql, times in sides:
            database.query(role)
            for _ in range(50):
                start = time.perf_counter()
                answers.add(database.query(sql)[0])
                times.append((time.perf_counter() - start) * 1000)
    assert len(answers) == 1
    guarded, plain = (statistics.median(side[2]) for side in sides)
    print(f"own 1,000 of 1,000,000 rows: policies {guarded:.2f} ms, hand-written WHERE {plain:.2f} ms, {guarded / plain:.2f}x", flush=True)

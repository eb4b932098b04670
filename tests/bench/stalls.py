"""How long others wait: readers behind a queue, the run after a kill, a query under policies."""

import statistics
import subprocess
import threading
import time

from common import Postgres, enter, new_database, run, write, write_migration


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

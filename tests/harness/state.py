"""state.py URL FOLDER: writes what a database holds to four files, which the tests compare.

schema  The schema as pg_dump or SQLite gives it, with owners and grants.
sorted  The same with the columns of each table in order of name.
live    The same as sorted, without the archives.
rows    A line for each row of each table, archives too.

The tracking tables are in none of them.
"""

import os
import re
import subprocess
import sys

ARCHIVE = "_deleted:"
ALL_VALUES = os.path.join(os.path.dirname(os.path.abspath(__file__)), "../fixtures/lived_in/all_values.sql")
TABLE = re.compile(r"""CREATE (UNLOGGED )?TABLE ("(?:[^"]|"")*"|[^"(;])*\(""")
TOKEN = re.compile(r"""'(?:[^']|'')*'|"(?:[^"]|"")*"|[(),]|[^'"(),]+""")


def output(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.decode()


def split_table(statement):
    """Splits CREATE TABLE into its head, its columns and constraints, and its tail."""
    head, parts, depth = "", [""], 0
    for match in TOKEN.finditer(statement):
        token = match.group()
        depth += (token == "(") - (token == ")")
        if depth == 0 and token == ")":
            return head.strip(), [part.strip() for part in parts], statement[match.end():]
        if depth == 0:
            head += token
        elif depth == 1 and token == ",":
            parts.append("")
        elif (depth, token) != (1, "("):
            parts[-1] += token
    raise ValueError(f"This table has no list of columns: {statement}")


def spell(objects, sort_columns=False, keep_archives=True):
    """Joins pairs of a name and its SQL into one text, with a line for each column of a table."""
    texts = []
    for name, sql in sorted(objects):
        if ARCHIVE in name and not keep_archives:
            continue
        if TABLE.match(sql):
            head, parts, tail = split_table(sql)
            parts = [part for part in parts if keep_archives or not part.startswith('"' + ARCHIVE)]
            sql = head + " (\n    " + ",\n    ".join(sorted(parts) if sort_columns else parts) + "\n)" + tail
        texts.append(sql + "\n")
    return "".join(texts)


def postgres_objects(url, keep_not_null_names=False):
    """The server's own pg_dump is used, because an older one refuses the server."""
    dump = output(os.environ["FRAMEWORK_POSTGRES_BIN"] + "/pg_dump", "--schema-only", "--encoding", "UTF8",
                  "--exclude-table", "*._migrations*", "--dbname", url)
    dump = re.sub(r"(?m)^(\\unrestrict .*|--|-- PostgreSQL database dump complete|)\n", "", dump)
    # From version 18 the server names each NOT NULL, and keeps that name through a rename.
    if not keep_not_null_names:
        dump = re.sub(r''' CONSTRAINT (\w+_not_null\d*|"(?:[^"\n]|"")*_not_null\d*")(?= NOT NULL)''', "", dump)
    pieces = re.split(r"(?m)^-- Name: (.*)\n", dump)
    # The heading names the tablespace. The access method is set only where it changes, before the heading.
    objects, method = [], "heap"
    for previous, name, sql in zip(pieces[::2], pieces[1::2], pieces[2::2]):
        method = (re.findall(r"(?m)^SET default_table_access_method = (.*);", previous) or [method])[-1]
        sql = re.sub(r"(?m)^SET default_table.*\n", "", sql).strip()
        notes = re.findall(r"Tablespace: .*", name)
        if method != "heap" and re.search("; Type: (TABLE|MATERIALIZED VIEW);", name):
            notes.append(f"Access method: {method}")
        objects.append((name, "\n-- ".join([sql, *notes])))
    return objects


def postgres_rows(url):
    rows = {}
    for line in output("psql", "-XqAt", "--set", "ON_ERROR_STOP=1", "--dbname", url, "--file", ALL_VALUES).split("\n")[:-1]:
        table, key, column, value = line.split("\t")
        # A whole number needs no quotes, and so it reads the same as in SQLite's rows.
        value = re.sub(r'^"(0|-?[1-9][0-9]*)"$', r"\1", value)
        rows.setdefault((table.removeprefix("public."), key), []).append(f"{column}={value}")
    return [f"{table}: {' '.join(values)}" for (table, _), values in rows.items()]


def open_sqlite(url):
    import sqlite3
    return sqlite3.connect(url.removeprefix("sqlite:"))


def sqlite_objects(url):
    return open_sqlite(url).execute(
        "SELECT tbl_name || ' ' || name, sql FROM sqlite_schema "
        "WHERE sql IS NOT NULL AND name NOT GLOB 'sqlite_*' AND tbl_name NOT GLOB '_migrations*'").fetchall()


def sqlite_rows(url):
    import json
    link, lines = open_sqlite(url), []
    for (table,) in link.execute("SELECT name FROM pragma_table_list WHERE type IN ('table', 'virtual') "
                                 "AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '_migrations*'").fetchall():
        cursor = link.execute('SELECT * FROM "' + table.replace('"', '""') + '"')
        for row in cursor:
            values = sorted(zip((column[0] for column in cursor.description), row))
            lines.append(f"{table}: " + " ".join(
                f"{column}={json.dumps(value, ensure_ascii=False, default=repr)}" for column, value in values))
    return lines


def main(url, folder):
    is_sqlite = url.startswith("sqlite:")
    objects = sqlite_objects(url) if is_sqlite else postgres_objects(url)
    rows = sqlite_rows(url) if is_sqlite else postgres_rows(url)
    os.makedirs(folder, exist_ok=True)
    for name, text in [("schema", spell(objects)), ("sorted", spell(objects, sort_columns=True)),
                       ("live", spell(objects, sort_columns=True, keep_archives=False)),
                       ("rows", "".join(line + "\n" for line in sorted(rows)))]:
        with open(os.path.join(folder, name), "w", encoding="utf-8") as file:
            file.write(text)


if __name__ == "__main__":
    main(*sys.argv[1:])

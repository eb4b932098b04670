"""Judges whether a migration kept the values of a PostgreSQL database, without knowing what it did."""

import dataclasses
import decimal
import json

from libpq import Refused, literal, quote

TABLES = """
    SELECT c.oid::regclass,
        to_json(ARRAY(SELECT c.oid::regclass::text UNION SELECT pg_partition_ancestors(c.oid)::text)),
        json_object_agg(attname, json_build_array(format_type(atttypid, atttypmod), attnotnull, attgenerated <> ''))
    FROM pg_class AS c
    JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
    WHERE c.oid >= 16384 AND relkind = 'r' AND relname !~ '^_migrations'
    GROUP BY c.oid"""
SEQUENCES = """
    SELECT format('%I.%I', schemaname, sequencename), last_value FROM pg_sequences
    WHERE sequencename !~ '^_migrations'"""


@dataclasses.dataclass
class Row:
    table: str
    homes: set  # Its table, and those of which that is a partition.
    columns: dict  # For each name: the type, whether it is required, and whether it is computed.
    values: dict
    texts: dict


@dataclasses.dataclass
class Contents:
    tables: set
    rows: list
    positions: dict


def parse(text):
    return json.loads(text, parse_float=decimal.Decimal)


def read_contents(link):
    link.query("SET search_path = pg_catalog")
    contents = Contents(set(), [], dict(link.query(SEQUENCES)))
    for table, homes, columns in link.query(TABLES):
        columns = parse(columns)
        contents.tables.add(table)
        texts = ", ".join(f"{quote(name)}::text" for name in columns)
        for values, *cells in link.query(f"SELECT to_jsonb(stored.*), {texts} FROM ONLY {table} AS stored"):
            contents.rows.append(Row(table, set(parse(homes)), columns, parse(values), dict(zip(columns, cells))))
    return contents


def is_same_value(old, new):
    """A value of a composite type may have gained or lost attributes."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(is_same_value(old[key], new[key]) for key in old.keys() & new.keys())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(is_same_value, old, new))
    return old == new


def is_kept(link, name, old, new):
    new_type, is_required, is_computed = new.columns[name]
    if is_computed or (old.texts[name] is None and is_required) or old.texts[name] == new.texts[name]:
        return True
    if old.columns[name][0] == new_type:
        return not new_type.startswith("json") and is_same_value(old.values[name], new.values[name])
    # The server says what a value is in its new type: by a cast, or else by way of its text.
    value = literal(old.texts[name])
    for source in (f"{value}::{old.columns[name][0]}", value):
        try:
            if link.query(f"SELECT ({source})::{new_type}::text") == [(new.texts[name],)]:
                return True
        except Refused:
            continue
    return is_same_value(old.values[name], new.values[name])


def losses(link, before, is_lossy):
    """Lines that say how the rows now differ from those before. Only columns that are still there count.

    A row may move between the partitions of its table. In a lossy change it may go with its table.
    """
    now = read_contents(link)
    unmatched, found = list(now.rows), []
    for old in before.rows:
        new = next((new for new in unmatched if old.homes & new.homes and
                    all(is_kept(link, name, old, new) for name in old.columns.keys() & new.columns.keys())), None)
        if new is not None:
            unmatched.remove(new)
        elif not is_lossy or old.table in now.tables:
            found.append(f"- {old.table}: {old.texts}")
    found += [f"+ {new.table}: {new.texts}" for new in unmatched]
    for name, position in before.positions.items():
        if not is_lossy and position is not None and now.positions.get(name, position) != position:
            found.append(f"The sequence {name} stood at {position}, and is now at {now.positions[name]}.")
    return found

"""Puts rows into the tables, and reads every stored value back under its column's id."""

import datetime
import decimal
import json

import model
from database import Refused, literal, quote

ROW_COUNT = 3


def some_value(schema, table, column, mark, random):
    if not column.is_required and random.random() < 0.2:
        return None
    if column.target:
        return key_of(schema.tables[column.target], mark)
    if column.enum:
        values = list(schema.enums[column.enum].values.values())
        return values[mark % len(values)]
    big = random.random() < 0.2
    choices = {
        "small number": [mark], "number": [mark + 70000 * big], "big number": [mark + 2**53 * big],
        "decimal": [f"{mark}.55" if big else mark], "decimal(14, 4)": [f"{mark}.1234" if big else mark],
        "float": [mark + 0.123456789012345 * big], "boolean": [mark % 2], "date": [f"2024-03-0{mark}"],
        "text(40)": [f"{mark}{text}" for text in model.TEXTS + ["", "", "e2"]],
        "text": [f"{mark}{'x' * 100 * big}", f"00{mark}"], "long text": [f"{mark}{'y' * 300 * big}"],
        "local timestamp": [f"2024-03-0{mark} {'12:34:56' if big else '00:00:00'}"],
        "timestamp": [f"2024-03-0{mark} {'12:34:56' if big else '00:00:00'}"], "time": [f"10:0{mark}:00"],
        "uuid": [f"00000000-0000-4000-8000-00000000000{mark}"], "json": [f'{{"n": {mark}}}', mark],
        "list of number": [f"{{{mark},9}}", f"{{{mark}}}"], "list of big number": [f"{{{mark + 2**40 * big}}}"],
        "list of long text": [f"{{{mark}}}", f'{{"a b",{mark}}}'],
    }
    return random.choice(choices[column.type])


def key_of(table, mark):
    return f"00000000-0000-4000-8000-0000000000f{mark}" if table.key == "uuid" else mark


def storage(schema, column, is_read=False):
    """A column of a composite type keeps its value in the first attribute."""
    name = quote(column.sql)
    if not column.composite:
        return name
    return (f"({name})." if is_read else f"{name}.") + quote(schema.objects.types[column.composite].attributes[0].name[1])


def attempt(database, sql):
    """Random values may break a random unique key. Such a row is left out."""
    try:
        database.query(sql)
    except Refused as error:
        if "constraint" not in str(error):
            raise


def fill(database, schema, random):
    """Gives rows to the empty tables, and values to the columns that have none."""
    for table in schema.tables.values():
        name = database.name(table.space, table.name[1])
        stored = [column for column in table.columns.values() if not column.source]
        first = [column for column in stored if column.is_required or not column.target]
        for mark in range(1, ROW_COUNT + 1) if not database.query(f"SELECT 1 FROM {name}") else []:
            values = [key_of(table, mark), mark] + [some_value(schema, table, column, mark, random) for column in first]
            names = ["id", "mark"] + [storage(schema, column) for column in first]
            attempt(database, f"INSERT INTO {name} ({', '.join(names)}) VALUES ({', '.join(map(literal, values))})")
    for table in schema.tables.values():
        for column in table.columns.values():
            for mark in (1, 2) if not column.source else []:
                attempt(database, f"UPDATE {database.name(table.space, table.name[1])} SET {storage(schema, column)} = "
                        f"{literal(some_value(schema, table, column, mark, random))} WHERE mark = {mark} AND {quote(column.sql)} IS NULL")
    for name, columns in junctions(database).items():
        for values in [(a, b) for a in (1, key_of(model.Table(0, (), "uuid"), 1)) for b in (1, key_of(model.Table(0, (), "uuid"), 1))]:
            try:
                database.query(f"INSERT INTO {database.name(*name)} ({', '.join(map(quote, columns))}) VALUES ({', '.join(map(literal, values))})")
            except Refused:
                pass  # the other side's key is of the other type, or the link is there


def junctions(database):
    return {name: columns for name, columns in database.layout().items() if "mark" not in columns and "_deleted:" not in name[1]}


def count_links(database):
    return sum(len(database.query(f"SELECT 1 FROM {database.name(*name)}")) for name in junctions(database))


def read(database, schema):
    """By column id and mark. An enum's value is given by its id too."""
    values = {}
    for table in schema.tables.values():
        columns = [column for column in table.columns.values() if not column.source]
        names = ", ".join(["mark", "id"] + [storage(schema, column, is_read=True) for column in columns])
        for mark, key, *row in database.query(f"SELECT {names} FROM {database.name(table.space, table.name[1])}"):
            values[table.id, mark] = key
            values.update({(column.id, mark): value for column, value in zip(columns, row)})
    return values


def dump(database):
    """Every table whole, archives too."""
    return {
        name: sorted(database.query(f"SELECT {', '.join(map(quote, columns))} FROM {database.name(*name)}"), key=repr)
        for name, columns in database.layout().items()
    }


def archived(database):
    found = set()
    for name, columns in database.layout().items():
        for column in columns:
            if "mark" in columns and "_deleted:" in name[1] + column:
                found |= set(database.query(f"SELECT mark, {quote(column)} FROM {database.name(*name)}"))
    # A value of a composite type is known by its first attribute.
    return found | {(mark, text[1:-1].split(",")[0]) for mark, text in found if text and text.startswith("(")}


def meaning(text):
    """What a value says, whichever type holds it: 5 is 5.00 and {5}, and a date is its midnight."""
    if text is None or text[:1] == "0" and text[1:2].isdigit() and text.isdigit():
        return text
    text = {"t": "1", "true": "1", "f": "0", "false": "0"}.get(text, text)
    if text[:1] == "{" and text[-1:] == "}" and text[1:2] != '"' and "," not in text:
        return meaning(text[1:-1])
    for parse in (decimal.Decimal, lambda text: datetime.datetime.fromisoformat(text.removesuffix("+00").replace("+00:00", ""))):
        try:
            return parse(text)
        except (ValueError, ArithmeticError):
            pass
    try:
        value = json.loads(text[1:-1] if text[:2] == '{"' and text[-2:] == '"}' and '","' not in text else text)
        return meaning(value) if isinstance(value, str) else value
    except ValueError:
        return text

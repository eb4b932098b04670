"""What a schema may have beyond tables, enums and views, and how the DSL and its SQL file say it."""

from dataclasses import dataclass, field

from database import literal, quote

TYPE_NAMES = [("Score", "score"), ("Short Label", "short_label"), ("Address", "address"), ('"Odd \'Name"', "Odd 'Name"),
              ("Ticket", "ticket"), ("Window", "window"), ("Measure", "measure")]
PART_NAMES = [(name, name) for name in ["first", "second", "rest", "limit", "early", "late"]]
MARKS = range(1, 7)  # of a ledger's rows


@dataclass
class Named:
    id: int
    name: tuple
    space: str = "public"
    was: tuple = None


@dataclass
class Domain(Named):
    base: str = "number"
    limit: int = None  # of a check that every value passes
    comment: str = None


@dataclass
class Attribute(Named):
    type: str = "number"


@dataclass
class Composite(Named):
    attributes: list = field(default_factory=list)  # The first holds the values, and is never dropped.


@dataclass
class Sequence(Named):
    options: str = "by 1"


@dataclass
class Partition(Named):
    marks: tuple = ()  # none for the default partition


@dataclass
class Ledger:
    """A partitioned table."""

    id: int
    partitions: dict = field(default_factory=dict)
    note_type: str = "text"
    is_indexed: bool = False


@dataclass
class Function:
    """Its form is "pure", or it reads a column: as a "row" argument, or in an "atomic" or a "quoted" body."""

    id: int
    form: str
    column: int = None
    result: str = "integer"
    offset: int = 0
    attributes: str = ""
    comment: str = None


@dataclass
class Attachment:
    """A "trigger", a "policy" or a "grant" on a column's table, or an "index" or a "check" that calls a function."""

    id: int
    kind: str
    column: int
    variant: int = 0
    function: int = None


@dataclass
class Objects:
    role: str
    has_atomic_bodies: bool
    types: dict = field(default_factory=dict)  # domains, composite types and sequences
    ledgers: dict = field(default_factory=dict)
    functions: dict = field(default_factory=dict)
    attachments: dict = field(default_factory=dict)

    def of_kind(self, kind):
        return [thing for thing in self.types.values() if isinstance(thing, kind)]

    def scopes(self):
        """The groups within which names must differ, by the id of what holds them."""
        return {0: self.types,
                **{thing.id: {part.id: part for part in thing.attributes} for thing in self.of_kind(Composite)},
                **{ledger.id: ledger.partitions for ledger in self.ledgers.values()}}


def locate(schema, column_id):
    """The quoted names of the column's table and of the column."""
    table = next(table for table in schema.tables.values() if column_id in table.columns)
    return f"{quote(table.space)}.{quote(table.name[1])}", quote(table.columns[column_id].sql)


def renamed(thing):
    return f", renamed from {thing.was[0]}" if thing.was else ""


def type_items(thing, string):
    if isinstance(thing, Sequence):
        return [f"counts as big number, {thing.options}"]
    if isinstance(thing, Composite):
        return [f"holds {part.name[0]} as {part.type}{renamed(part)}" for part in thing.attributes]
    return [f"based on {thing.base}", *[f"check fits: `length(VALUE::text) < {thing.limit}`"] * bool(thing.limit),
            *[f"described as {string(thing.comment or '')}"] * bool(thing.comment)]


def ledger_lines(ledger):
    lines = [f"Ledger {ledger.id}:", "- identified by (mark)", "- has mark as number",
             f"- has note as {ledger.note_type}" + ", indexed" * ledger.is_indexed, "- partitioned by list (mark)"]
    for part in ledger.partitions.values():
        bounds = f"`IN ({', '.join(map(str, part.marks))})`" if part.marks else "default"
        lines.append(f"- partition {part.name[0]}: {bounds}{renamed(part)}")
    return lines


def table_lines(objects, table):
    attached = [item for item in objects.attachments.values() if item.column in table.columns]
    lines = ["- row security"] * any(item.kind == "policy" and item.variant % 2 for item in attached)
    for item in attached:
        if item.kind == "index":
            lines.append(f"- index calls {item.id}: `(calc_{item.function}(mark))`")
        elif item.kind == "check":
            lines.append(f"- check calls {item.id}: `calc_{item.function}(mark) > {-item.variant}`")
    return lines


def function_sql(schema, function):
    table, column = locate(schema, function.column) if function.column else (None, None)
    count = f"SELECT count({column})::integer + {function.offset} FROM {table}"
    arguments, body = {
        "pure": ("n integer", f"IMMUTABLE AS 'SELECT n + {function.offset}'"),
        "row": (f"r {table}", f"AS $sql$SELECT num_nulls((r).{column}) + {function.offset}$sql$"),
        "quoted": ("", f"AS $sql${count}$sql$"),
        "atomic": ("", f"BEGIN ATOMIC {count}; END"),
    }[function.form]
    name = f"calc_{function.id}({arguments})"
    return [f"CREATE FUNCTION {name} RETURNS {function.result} LANGUAGE sql {function.attributes} {body}",
            *[f"COMMENT ON FUNCTION {name} IS {literal(function.comment)}"] * bool(function.comment)]


def attachment_sql(schema, item):
    table, column = locate(schema, item.column)
    role = quote(schema.objects.role)
    if item.kind == "trigger":
        event = ["INSERT", f"UPDATE OF {column}", "INSERT OR UPDATE"][item.variant % 3]
        condition = f"WHEN (NEW.{column} IS NOT NULL)" * (item.variant > 2)
        return [f"CREATE TRIGGER watch_{item.id} AFTER {event} ON {table} FOR EACH ROW {condition} EXECUTE FUNCTION pass()"]
    if item.kind == "policy":
        test = f"{column} IS NOT NULL" + (f" OR calc_{item.function}(mark) > 0" if item.function else "")
        return [f"CREATE POLICY allow_{item.id} ON {table} FOR {['ALL', 'SELECT', 'UPDATE'][item.variant % 3]} "
                f"TO {role if item.variant > 2 else 'PUBLIC'} USING ({test})"]
    if item.kind == "grant":
        privilege = [f"SELECT ({column})", f"UPDATE ({column}, mark)", "INSERT, DELETE"][item.variant % 3]
        return [f"GRANT {privilege} ON {table} TO {role}" + " WITH GRANT OPTION" * (item.variant > 2)]
    return []


def spell_sql(schema):
    """The file has the users first, so that only the generator can put them in order."""
    statements = [sql for item in schema.objects.attachments.values() for sql in attachment_sql(schema, item)]
    statements += [sql for function in schema.objects.functions.values() for sql in function_sql(schema, function)]
    statements.append("CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'")
    return "".join(f"{sql};\n" for sql in statements)

"""Random edits to the objects of objects.py, mixed with those to the tables that they depend on."""

import model
from edits import Editor
from model import Column
from objects import MARKS, PART_NAMES, TYPE_NAMES, Attachment, Attribute, Composite, Domain, Function, Ledger, Partition, Sequence


class ObjectEditor(Editor):
    @property
    def objects(self):
        return self.schema.objects

    def remove_column(self, table, column):
        super().remove_column(table, column)
        self.forget(lambda thing: thing.column == column.id)

    def forget(self, test):
        for things in (self.objects.functions, self.objects.attachments):
            for id in [id for id, thing in things.items() if test(thing)]:
                del things[id]

    # Domains, composite types and sequences

    def add_type(self):
        name = self.free_name(TYPE_NAMES, self.objects.types.values())
        if name:
            thing = self.pick([Domain, Composite, Sequence])(self.schema.new_id(), name, self.some_space())
            if isinstance(thing, Domain):
                thing.base = self.pick(["number", "long text"])
            elif isinstance(thing, Composite):
                thing.attributes.append(Attribute(self.schema.new_id(), self.pick(PART_NAMES)))
            self.objects.types[thing.id] = thing
        return name

    def drop_type(self):
        thing = self.pick(self.objects.types.values())
        for table, column in self.columns(lambda column: thing and thing.id in (column.domain, column.composite, column.sequence)):
            if column.composite:
                self.remove_column(table, column)
            column.domain = column.sequence = None
        if thing:
            self.retire(self.objects.types.pop(thing.id))
            self.is_lossy |= isinstance(thing, Sequence)  # Only what holds rows is archived.
        return thing

    def rename_type(self):
        name = self.free_name(TYPE_NAMES, self.objects.types.values())
        return name and self.objects.types and self.rename(self.pick(self.objects.types.values()), name)

    def change_type(self):
        thing = self.pick(self.objects.types.values())
        if thing and self.chance(0.2):
            thing.space = self.some_space()
        elif isinstance(thing, Domain):
            thing.limit, thing.comment = self.pick([None, 400, 500]), self.pick(model.TEXTS + [None])
        elif isinstance(thing, Sequence):
            thing.options = self.pick(["by 1", "by 5", "by 2, cycling", "at most 1000000"])
        elif thing:
            self.change_attributes(thing.attributes)
        return thing

    def change_attributes(self, attributes):
        name = self.free_name(PART_NAMES, attributes)
        how = self.pick(["add", "rename", "drop"])
        # An attribute that comes back does so at the end, so only the last is dropped.
        if how == "drop" and len(attributes) > 1 and (self.is_new(attributes[-1]) or not self.archives):
            self.retire(attributes.pop())
        elif how == "rename" and name:
            self.rename(self.pick(attributes), name)
        elif name:
            attributes.append(Attribute(self.schema.new_id(), name, type=self.pick(["number", "text"])))

    def use_type(self):
        """Gives a new column the type, or moves a column into or out of a domain."""
        thing = self.pick(self.objects.types.values())
        choice = isinstance(thing, Domain) and self.pick(
            self.columns(lambda column: column.type == thing.base and column.is_plain))
        if choice:
            choice[1].domain = None if choice[1].domain else thing.id
            return True
        table = self.pick(self.schema.tables.values())
        name = thing and self.free_name(model.FIELD_NAMES, table.columns.values())
        if name:
            column = Column(self.schema.new_id(), name, thing.base if isinstance(thing, Domain) else "number")
            setattr(column, type(thing).__name__.lower(), thing.id)
            table.columns[column.id] = column
        return name

    # Partitions

    def add_ledger(self):
        ledger = Ledger(self.schema.new_id())
        self.objects.ledgers[ledger.id] = ledger
        return self.add_partition(ledger)

    def add_partition(self, ledger=None):
        """Its rows may be in the default partition so far."""
        ledger = ledger or self.pick(self.objects.ledgers.values())
        parts = ledger.partitions.values() if ledger else []
        name = ledger and self.free_name(PART_NAMES, parts)
        taken = {marks for part in parts for marks in part.marks or [None]}
        choices = [mark for mark in [*MARKS, None, None] if mark not in taken and (ledger and ledger.id, mark) not in self.retired]
        if name and choices:
            mark = self.pick(choices)
            part = Partition(self.schema.new_id(), name, marks=(mark,) if mark else ())
            ledger.partitions[part.id] = part
        return name

    def change_ledger(self):
        ledger = self.pick(self.objects.ledgers.values())
        part = ledger and self.pick(ledger.partitions.values())
        name = ledger and self.free_name(PART_NAMES, ledger.partitions.values())
        how = self.pick(["drop", "rename", "retype", "index"])
        if how == "drop" and part:
            self.retire(ledger.partitions.pop(part.id))
            self.retired |= {(ledger.id, mark) for mark in part.marks or [None, *MARKS]}
        elif how == "rename" and part and name:
            self.rename(part, name)
        elif how == "retype" and ledger:
            ledger.note_type = self.pick(model.WORDS)
        elif ledger:
            ledger.is_indexed = not ledger.is_indexed
        return ledger

    # Functions, and what is attached to tables

    def some_column(self):
        return (self.pick(self.columns()) or (None, None))[1]

    def add_function(self):
        form = self.pick(["pure", "pure", "row", "quoted"] + ["atomic"] * self.objects.has_atomic_bodies)
        column = self.some_column()
        if column:
            function = Function(self.schema.new_id(), form, column.id if form != "pure" else None)
            self.objects.functions[function.id] = function
        return column

    def change_function(self):
        function = self.pick(self.objects.functions.values())
        key, values = self.pick([("result", ["integer", "bigint"]), ("offset", [0, 1, 2]), ("comment", model.TEXTS + [None]),
                                 ("attributes", ["", "STRICT", "SECURITY DEFINER COST 5", "PARALLEL SAFE"])])
        if function:
            setattr(function, key, self.pick(values))
        return function

    def drop_function(self):
        id = self.pick(self.objects.functions)
        self.forget(lambda thing: id and id in (thing.id, getattr(thing, "function", None)))
        return id

    def attach(self):
        column = self.some_column()
        function = self.pick(function.id for function in self.objects.functions.values() if function.form == "pure")
        kind = self.pick(["trigger", "policy", "grant"] + ["index", "check"] * bool(function))
        if column:
            item = Attachment(self.schema.new_id(), kind, column.id, self.random.randrange(6),
                              function if kind not in ("trigger", "grant") else None)
            self.objects.attachments[item.id] = item
        return column

    def change_attachment(self):
        item = self.pick(self.objects.attachments.values())
        if item and self.chance(0.4):
            del self.objects.attachments[item.id]
        elif item:
            item.variant = self.random.randrange(6)
        return item

    def edits(self):
        return super().edits() + 2 * [
            self.add_type, self.drop_type, self.rename_type, self.change_type, self.change_type, self.use_type,
            self.add_partition, self.change_ledger, self.add_function, self.change_function, self.change_function,
            self.drop_function, self.attach, self.change_attachment]

    def start(self):
        super().start()
        for step, most in [(self.add_type, 3), (self.use_type, 4), (self.add_ledger, 1), (self.add_partition, 3),
                           (self.add_function, 3), (self.attach, 6)]:
            for _ in range(self.random.randint(most // 2, most)):
                step()

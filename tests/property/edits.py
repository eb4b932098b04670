"""Random edits to a schema. Each returns something false if it found nothing to do."""

import model
from model import Column, Enum, Rule, Table, View


class Editor:
    def __init__(self, schema, random, archives):
        self.schema, self.random, self.archives = schema, random, archives
        self.oldest_new = schema.last_id + 1
        self.may_fail = False  # the stored rows may not fit
        self.is_lossy = False
        self.renamed = {}  # an id to the name that the last migration left
        self.retired = set()  # names that a dropped thing has just freed
        for column in self.columns():
            column[1].fill = None

    def pick(self, choices):
        choices = list(choices)
        return self.random.choice(choices) if choices else None

    def chance(self, odds):
        return self.random.random() < odds

    def columns(self, test=lambda column: True):
        return [(table, column) for table in self.schema.tables.values() for column in table.columns.values() if test(column)]

    def plain_column(self):
        return self.pick(self.columns(lambda column: column.is_plain)) or (None, None)

    def free_name(self, names, others):
        """A new thing under a dropped thing's name would be that thing."""
        return self.pick(name for name in names if name not in self.retired and name not in [other.name for other in others])

    def is_new(self, thing):
        return thing.id >= self.oldest_new

    def retire(self, thing):
        self.retired |= {thing.name, self.renamed.get(thing.id)}
        self.is_lossy |= not self.archives and not self.is_new(thing)

    def rename(self, thing, name):
        if not self.is_new(thing):
            original = self.renamed.setdefault(thing.id, thing.name)
            thing.was = original if original != name else None
        thing.name = name
        return True

    def some_value(self, column):
        if column.enum:
            return self.pick(self.schema.enums[column.enum].values)
        choices = {"boolean": [True, False], "date": ["2020-02-29"], "json": ['{"a": 1}'], "time": ["10:30:00"]}
        return self.pick([7, -3, 0] if column.type in model.NUMBERS else model.TEXTS if column.type in model.WORDS
                         else choices.get(column.type, []))

    def some_type(self):
        return self.pick(model.NUMBERS + 2 * model.WORDS + model.MOMENTS + model.OTHERS + model.LISTS * (not self.schema.is_sqlite))

    def some_space(self):
        return "public" if self.schema.is_sqlite else self.pick(model.SPACES)

    # Tables

    def add_table(self):
        name = self.free_name(model.TABLE_NAMES, self.schema.tables.values())
        table = Table(self.schema.new_id(), name, self.pick(["number", "number", "big number", "uuid"]), self.some_space())
        self.schema.tables[table.id] = table
        for _ in range(self.random.randint(1, 4)):
            self.add_column(table)
        return True

    def drop_table(self):
        if len(self.schema.tables) < 2:
            return False
        table = self.pick(self.schema.tables.values())
        pointers = self.columns(lambda column: column.target == table.id)
        if not self.archives and any(column.is_required and owner is not table for owner, column in pointers):
            return False
        for owner, column in pointers + [(table, column) for column in table.columns.values()]:
            self.remove_column(owner, column)
        self.schema.links = [link for link in self.schema.links if table.id not in link]
        self.retire(self.schema.tables.pop(table.id))
        return True

    def rename_table(self):
        return self.rename(self.pick(self.schema.tables.values()), self.free_name(model.TABLE_NAMES, self.schema.tables.values()))

    def swap(self, things):
        if len(things) < 2:
            return False
        first, second = self.random.sample(things, 2)
        names = first.name, second.name
        return self.rename(first, names[1]) and self.rename(second, names[0])

    def swap_tables(self):
        return self.swap(list(self.schema.tables.values()))

    def move(self):
        self.pick([*self.schema.tables.values(), *self.schema.enums.values()]).space = self.some_space()
        return True

    def change_key(self):
        table = self.pick(table for table in self.schema.tables.values() if table.key != "uuid")
        if table:
            table.key = "big number" if table.key == "number" else "number"
        return table

    def describe(self):
        things = [*self.schema.tables.values(), *(column for _, column in self.columns())]
        self.pick(things).comment = self.pick(model.TEXTS + [None])
        return True

    def link(self):
        tables = self.schema.tables
        pair = tuple(sorted(self.random.sample(list(tables), 2))) if len(tables) > 1 else None
        if not pair or ("link", pair) in self.retired or any(
                {table.id, column.target} == set(pair) for table, column in self.columns()):
            return False
        if pair in self.schema.links:
            self.schema.links.remove(pair)
            self.is_lossy |= not self.archives
        else:
            self.schema.links.append(pair)
        self.retired.add(("link", pair))
        return True

    # Columns

    def add_column(self, table=None):
        table = table or self.pick(self.schema.tables.values())
        column = Column(self.schema.new_id(), self.free_name(model.FIELD_NAMES, table.columns.values()))
        column.enum = self.pick(self.schema.enums) if self.chance(0.25) else None
        column.type = None if column.enum else self.some_type()
        column.default = self.some_value(column) if self.chance(0.3) else None
        column.fill = self.some_value(column) if self.chance(0.3) else None
        column.is_required = self.chance(0.5) and (column.default is not None or column.fill is not None or self.is_new(table))
        column.fill = column.fill if column.is_required else None
        column.is_indexed = self.chance(0.15)
        if column.name:
            table.columns[column.id] = column
        return column.name

    def add_computed(self):
        table, source = self.plain_column()
        name = table and self.free_name(model.FIELD_NAMES, table.columns.values())
        if name:
            column = Column(self.schema.new_id(), name, "boolean", source=source.id)
            table.columns[column.id] = column
        return name

    def add_relation(self):
        table, target = self.pick(self.schema.tables.values()), self.pick(self.schema.tables.values())
        role = self.free_name([(role, role) for role in model.ROLES], table.columns.values())
        if not role or tuple(sorted((table.id, target.id))) in self.schema.links:
            return False
        column = Column(self.schema.new_id(), role, target=target.id, action=self.pick([None, "cascade", "restrict"]))
        column.is_required = self.is_new(table) and target.id < table.id and self.chance(0.4)
        table.columns[column.id] = column
        return True

    def change_relation(self):
        choice = self.pick(self.columns(lambda column: column.target))
        if choice:
            choice[1].action = self.pick([None, "cascade", "restrict"])
        return choice

    def remove_column(self, table, column):
        if table.columns.pop(column.id, None) is None:
            return
        self.retire(column)
        for other in list(table.columns.values()):
            if other.source == column.id:
                self.remove_column(table, other)
        table.rules = {id: rule for id, rule in table.rules.items() if column.id not in rule.columns}
        self.schema.views = {id: view for id, view in self.schema.views.items() if view.column != column.id}

    def drop_column(self):
        """Nothing could refill a required relation on the way back, so only an archive may take one."""
        choice = self.pick(self.columns(lambda column: self.archives or not (column.target and column.is_required)))
        if choice:
            self.remove_column(*choice)
        return choice

    def rename_column(self):
        table, column = self.pick(self.columns()) or (None, None)
        names = [(role, role) for role in model.ROLES] if column and column.target else model.FIELD_NAMES
        name = table and self.free_name(names, table.columns.values())
        return name and self.rename(column, name)

    def swap_columns(self):
        return self.swap([column for column in self.pick(self.schema.tables.values()).columns.values() if not column.target])

    def retype(self):
        table, column = self.plain_column()
        if not column:
            return False
        family = next((family for family in (model.NUMBERS, model.WORDS, model.MOMENTS, model.LISTS) if column.type in family), [])
        column.type = self.pick(family) if family and self.chance(0.6) else self.pick(model.WORDS) if self.chance(0.7) else self.some_type()
        column.enum = column.domain = None
        column.fill = None
        column.default = self.some_value(column) if column.default is not None or (column.is_required and self.is_new(column)) else None
        column.is_required &= column.default is not None
        for rule in table.rules.values():
            rule.value = None if rule.columns[0] == column.id else rule.value
        self.may_fail = True
        return True

    def change_default(self):
        _, column = self.plain_column()
        if column and not column.is_required:
            column.default = self.some_value(column) if self.chance(0.7) else None
        return column

    def change_required(self):
        _, column = self.plain_column()
        if column:
            column.fill = None if column.is_required else self.some_value(column)
            column.is_required = column.fill is not None
            self.may_fail |= column.is_unique
        return column

    def change_unique(self):
        _, column = self.plain_column()
        if column:
            column.is_unique, column.is_indexed = self.pick([(True, False), (False, True), (False, False)])
            self.may_fail |= column.is_unique
        return column

    def add_rule(self):
        table, column = self.pick(self.columns()) or (None, None)
        kind = self.pick(["unique", "index", "partial", "expression", "check"])
        if not table or any(rule.kind == kind and rule.columns == [column.id] for rule in table.rules.values()):
            return False
        rule = Rule(self.schema.new_id(), kind, [column.id])
        # The cast of a literal to an enum is not immutable enough for an index's expression.
        rule.value = self.some_value(column) if column.enum and kind != "expression" else None
        table.rules[rule.id] = rule
        return True

    def drop_rule(self):
        table = self.pick(table for table in self.schema.tables.values() if table.rules)
        return table and table.rules.pop(self.pick(table.rules))

    # Enums

    def add_enum(self):
        name = self.free_name(model.ENUM_NAMES, self.schema.enums.values())
        if name:
            enum = Enum(self.schema.new_id(), name, {self.schema.new_id(): value for value in self.random.sample(model.VALUES, 3)}, self.some_space())
            self.schema.enums[enum.id] = enum
        return name

    def drop_enum(self):
        enum = self.pick(self.schema.enums.values())
        for choice in self.columns(lambda column: enum and column.enum == enum.id):
            self.remove_column(*choice)
        if enum:
            self.retire(self.schema.enums.pop(enum.id))
        return enum

    def rename_enum(self):
        name = self.free_name(model.ENUM_NAMES, self.schema.enums.values())
        return name and self.schema.enums and self.rename(self.pick(self.schema.enums.values()), name)

    def change_values(self):
        enum = self.pick(self.schema.enums.values())
        if not enum:
            return False
        values = list(enum.values.items())
        id, old = self.pick(values)
        new = self.pick(value for value in model.VALUES if value not in enum.values.values() and value not in self.retired)
        how = self.pick(["add", "add", "rename", "rename", "reorder", "remove"])
        if how == "reorder":
            self.random.shuffle(values)
        elif how == "remove" and len(values) > 1:
            values.remove((id, old))
            self.forget_value(enum, id, values[0][0])
        elif how == "add" and new:
            values.insert(self.random.randint(0, len(values)), (self.schema.new_id(), new))
        elif new:
            values[values.index((id, old))] = id, new
            if id < self.oldest_new:
                enum.values_were[id] = None if self.renamed.setdefault(id, old) == new else self.renamed[id]
        enum.values = dict(values)
        return True

    def forget_value(self, enum, id, heir):
        self.retired |= {enum.values[id], self.renamed.get(id)}
        self.may_fail = self.is_lossy = True
        for table, column in self.columns(lambda column: column.enum == enum.id):
            column.default = heir if column.default == id else column.default
            column.fill = heir if column.fill == id else column.fill
            for rule in table.rules.values():
                rule.value = heir if rule.value == id else rule.value

    # Views

    def add_view(self):
        table, column = self.pick(self.columns()) or (None, None)
        over = self.pick(self.schema.views.values()) if self.chance(0.4) else None
        if table:
            view = View(self.schema.new_id(), table.id, column.id, is_materialized=not self.schema.is_sqlite and self.chance(0.3))
            if over:
                view.table, view.column, view.over = over.table, over.column, over.id
            self.schema.views[view.id] = view
        return table

    def drop_view(self):
        views = self.schema.views
        view = self.pick(view for view in views.values() if view.id not in [other.over for other in views.values()])
        return view and views.pop(view.id)

    def edits(self):
        return [self.add_table, self.drop_table, self.rename_table, self.swap_tables, self.move, self.change_key,
                self.describe, self.link, self.add_column, self.add_column, self.add_computed, self.add_relation,
                self.change_relation, self.drop_column, self.drop_column, self.rename_column, self.rename_column,
                self.swap_columns, self.retype, self.retype, self.retype, self.change_default, self.change_required,
                self.change_unique, self.add_rule, self.add_rule, self.drop_rule, self.add_enum, self.drop_enum,
                self.rename_enum, self.change_values, self.change_values, self.change_values, self.add_view, self.drop_view]

    def edit(self, count):
        while count > 0:
            count -= bool(self.pick(self.edits())())

    def start(self):
        for step, most in [(self.add_enum, 2), (self.add_table, 3), (self.add_relation, 3), (self.add_rule, 3),
                           (self.add_view, 2), (self.link, 1), (self.add_computed, 1), (self.change_unique, 2)]:
            for _ in range(self.random.randint(1 if most > 1 else 0, most)):
                step()

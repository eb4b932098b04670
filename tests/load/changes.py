"""A project with accounts and their entries, and the changes that are made to it under load."""

import dataclasses
import json
import pathlib

DDL = """\
Include:
- "objects.sql"

Account[s]:
- identified by number
- has tenant as number and required
- has balance as number and required
- has price as long text
- has note as long text
- has updated at as timestamp
- row security

Entr[y|ies]:
- has account id as number and required, indexed
- has amount as number and required
- (account id) refers to Account (id), on delete cascade

View Statement[s]:
- query: `SELECT id, balance AS total, price FROM accounts`
"""

OBJECTS = """\
CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.updated_at := now();
    RETURN NEW;
END $$;

CREATE TRIGGER touch BEFORE UPDATE ON accounts FOR EACH ROW EXECUTE FUNCTION touch();
CREATE POLICY in_credit ON accounts USING (tenant > 0) WITH CHECK (id > 0 AND balance >= 0);
CREATE PUBLICATION changes FOR TABLE accounts, entries;
GRANT SELECT, INSERT, UPDATE, DELETE ON accounts, entries, statements TO {application};
GRANT USAGE ON SEQUENCE accounts_id_seq, entries_id_seq TO {application};
"""

PARTITIONS = "- partitioned by hash (id)\n" + "".join(
    f"- partition part{number}: `WITH (MODULUS 4, REMAINDER {number})`\n" for number in range(4))


@dataclasses.dataclass(frozen=True)
class Change:
    name: str
    edits: dict  # old text to new text, in either file
    flag: str = "--online"
    # What is true of each row afterwards. `is_old` says that the row was there from the start.
    condition: str = "true"
    fill: str = "NULL"  # the note of a row to which the application gave none
    balance: str = "balance"  # that column's name afterwards
    is_partitioned: bool = False
    is_destructive: bool = False
    rollback_loses_values: bool = False


def new_field(line):
    return {"- row security\n": f"- row security\n- {line}\n"}


CHANGES = {change.name: change for change in [
    Change("fill", {"note as long text": "note as long text and required, filled with `'note ' || id`"},
           fill="'note ' || id"),
    Change("filled-column", new_field("""has label as long text and required, default "new", filled with `'label ' || id`"""),
           condition="label = 'label ' || id OR label = 'new' AND NOT is_old", rollback_loses_values=True),
    Change("type", {"balance as number": "balance as big number"}),
    Change("conversion", {"price as long text": "price as big number, converted by `replace(price, ',', '')::bigint`"},
           is_destructive=True, rollback_loses_values=True),
    Change("volatile-default", new_field("has token as uuid and required, default random uuid"),
           condition="token IS NOT NULL", rollback_loses_values=True),
    Change("wider-key", {"identified by number": "identified by big number", "account id as number": "account id as big number"}),
    Change("replaced-key", {"- identified by number": "- identified by (tenant, id)\n- unique on (id)"}),
    Change("partitioned-index", new_field("index on (tenant, balance)"), is_partitioned=True),
    Change("rename", {"balance as number and required": "credit as number and required, renamed from balance",
                      "balance AS": "credit AS", "balance >=": "credit >="}, flag="--expand", balance="credit"),
]}


def choose(names):
    """The changes with these names, which spaces or commas separate. No name means all."""
    names = names.replace(",", " ").split() or list(CHANGES)
    if not set(names) <= set(CHANGES):
        raise SystemExit(f"There is no change {min(set(names) - set(CHANGES))}. Choose from: {' '.join(CHANGES)}")
    return [CHANGES[name] for name in names]


def write_project(folder, application_role, is_partitioned, edits):
    texts = {"ddl.dsl": DDL.replace("- row security\n", PARTITIONS * is_partitioned + "- row security\n"),
             "objects.sql": OBJECTS.format(application=application_role)}
    for old, new in edits.items():
        assert any(old in text for text in texts.values()), f"the project lacks {old!r}"
        texts = {name: text.replace(old, new) for name, text in texts.items()}
    pathlib.Path(folder, "schema").mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        pathlib.Path(folder, "schema", name).write_text(text)
    pathlib.Path(folder, "framework.json").write_text(json.dumps({"targets": ["postgres"], "ignore": ["books.*"]}))

"""The judge of the kill test and the benchmark must notice each kind of damage."""

import os

from application import Application
from bank import Bank
from changes import CHANGES

QUIETLY = "SET session_replication_role = replica;"
# The application deletes none of these accounts.
DAMAGE = {
    f"{QUIETLY} UPDATE accounts SET balance = balance - 1 WHERE id = 1": "wrong balance",
    f"{QUIETLY} UPDATE accounts SET price = NULL WHERE id = 2": "wrong price",
    f"{QUIETLY} UPDATE accounts SET note = 'other' WHERE id = 3": "wrong note",
    f"{QUIETLY} DELETE FROM accounts WHERE id = 4": "accounts in place of",
    "UPDATE accounts SET tenant = tenant WHERE id = 6": "the trigger fired",
    "DELETE FROM entries WHERE id = (SELECT max(id) FROM entries)": "-1 entries too many",
    "DELETE FROM books.ledger WHERE position = (SELECT max(position) FROM books.ledger)": "were acknowledged",
    "UPDATE pg_index SET indisvalid = false WHERE indexrelid = 'accounts_pkey'::regclass": "is invalid",
    "ALTER TABLE accounts DISABLE TRIGGER touch": "DISABLE TRIGGER",
    'ALTER TABLE accounts ADD "_shadow:balance" bigint': "_shadow:balance",
}

with Bank(os.environ["TEST_SERVER"], os.environ["BANK"], 5000) as bank:
    change = CHANGES["type"]
    fresh = bank.fresh_schema(change, is_applied=False)
    bank.reset(is_partitioned=False)
    with Application(bank, 200) as application:
        application.deploy("balance", 0.5)
    assert not application.failures, application.failures

    def faults():
        return bank.row_faults(change, False, application.count("write")) + bank.schema_faults(fresh)

    assert not faults(), faults()
    for sql, expected in DAMAGE.items():
        bank.query(sql)
        assert expected in "\n".join(faults()), f"the judge misses: {sql}"

    bank.reset(is_partitioned=False)
    with Application(bank, 200) as application:
        application.deploy("no_such_column", 0.2)
    assert "does not exist" in application.failures[0], application.failures

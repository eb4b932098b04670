"""What the sequences and the partitioned tables of objects.py hold."""

from database import Refused, literal
from objects import MARKS, Sequence


def fill(database, objects):
    for sequence in objects.of_kind(Sequence):
        database.query(f"SELECT nextval({literal(database.name(sequence.space, sequence.name[1]))})")
    for id in objects.ledgers:
        for mark in MARKS:
            try:
                database.query(f"INSERT INTO ledger_{id} VALUES ({mark}, 'note {mark}') ON CONFLICT DO NOTHING")
            except Refused as error:
                if "no partition" not in str(error):
                    raise


def read(database, objects):
    """Each sequence's position by its id, and each ledger's notes by the ids of the ledger and the partition, and the mark."""
    values = {}
    for sequence in objects.of_kind(Sequence):
        (position,), = database.query(f"SELECT last_value FROM {database.name(sequence.space, sequence.name[1])}")
        values[sequence.id] = int(position)
    for ledger in objects.ledgers.values():
        homes = {mark: part.id for part in ledger.partitions.values() for mark in part.marks or [None]}
        for mark, note in database.query(f"SELECT mark, note FROM ledger_{ledger.id}"):
            values[ledger.id, homes.get(int(mark), homes.get(None)), mark] = note
    return values


def check(database, objects, before):
    """A sequence may move on, as it fills a new column. A row may go only with its partition."""
    now = read(database, objects)
    notes = {(key[0], key[2]): note for key, note in now.items() if isinstance(key, tuple)}
    for key, value in before.items():
        if not isinstance(key, tuple):
            assert now.get(key, value) >= value, f"a sequence went back from {value} to {now[key]}"
        elif key[1] in objects.ledgers[key[0]].partitions:
            assert notes.get((key[0], key[2])) == value, f"{value!r} is gone from ledger_{key[0]}"

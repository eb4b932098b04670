-- The application notes each write here, in the transaction that makes it. No migration touches this table.
CREATE SCHEMA books;

CREATE TABLE books.ledger (
    -- It is drawn while the account's row is locked, so it orders the writes to one account.
    position bigint GENERATED ALWAYS AS IDENTITY,
    at timestamptz NOT NULL DEFAULT now(),
    action text NOT NULL,
    account_id bigint NOT NULL,
    row_count bigint NOT NULL,
    amount bigint,
    price bigint
);

GRANT USAGE ON SCHEMA books TO PUBLIC;
GRANT INSERT ON books.ledger TO PUBLIC;

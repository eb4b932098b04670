-- The account's entries go with it.
\set id 10 * random(1, :rows / 10)
WITH done AS (DELETE FROM accounts WHERE id = :id RETURNING id)
INSERT INTO books.ledger (action, account_id, row_count) SELECT 'delete', :id, count(*) FROM done;

-- Two tables, the referring one first. Only accounts whose id ends in 0 are ever deleted.
\set id 10 * random(0, :rows / 10 - 1) + random(1, 9)
\set amount random(1, 100)
BEGIN;
INSERT INTO entries (account_id, amount) VALUES (:id, :amount);
WITH done AS (UPDATE accounts SET :balance = :balance + :amount WHERE id = :id RETURNING id)
INSERT INTO books.ledger (action, account_id, row_count, amount) SELECT 'pay', :id, count(*), :amount FROM done;
COMMIT;

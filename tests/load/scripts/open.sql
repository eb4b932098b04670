-- Two tables, the referenced one first. It also updates a row that no copy has seen.
\set amount random(1, 100)
\set price random(1, 99999)
BEGIN;
INSERT INTO accounts (tenant, :balance, price, note) VALUES (1, 0, ':price', 'costs :price') RETURNING id \gset
INSERT INTO entries (account_id, amount) VALUES (:id, :amount);
WITH done AS (UPDATE accounts SET :balance = :balance + :amount WHERE id = :id RETURNING id)
INSERT INTO books.ledger (action, account_id, row_count, amount, price) SELECT 'open', :id, count(*), :amount, :price FROM done;
COMMIT;

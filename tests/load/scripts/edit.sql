-- The price is a literal without a type, which suits the column before and after its conversion.
\set id random(1, :rows)
\set price random(1, 99999)
WITH done AS (UPDATE accounts SET price = ':price', note = 'costs :price' WHERE id = :id RETURNING id)
INSERT INTO books.ledger (action, account_id, row_count, price) SELECT 'edit', :id, count(*), :price FROM done;

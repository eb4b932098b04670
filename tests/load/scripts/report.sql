-- It reads both tables, one of them through the view, and fails unless it finds the account's first entry.
\set id 10 * random(0, :rows / 10 - 1) + 5
SELECT total, price, amount FROM statements JOIN entries ON account_id = statements.id WHERE statements.id = :id LIMIT 1 \gset

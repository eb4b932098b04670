-- It fails unless it finds exactly one row with a value.
\set id 10 * random(0, :rows / 10 - 1) + random(1, 9)
SELECT :balance AS found FROM accounts WHERE id = :id AND :balance IS NOT NULL AND price IS NOT NULL \gset

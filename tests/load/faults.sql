-- Compares the accounts and their entries with what the first rows and the ledger add up to, and
-- gives a line for each difference. bank.py fills in the names in braces, and makes the first rows.
WITH writes AS MATERIALIZED (
    SELECT account_id AS id,
        sum(amount) AS amount,
        bool_or(action = 'open') AS is_opened,
        bool_or(action = 'delete') AS is_deleted,
        (array_agg(price ORDER BY position DESC) FILTER (WHERE price IS NOT NULL))[1] AS last_price,
        (array_agg(at ORDER BY position DESC))[1] AS last_at
    FROM books.ledger
    WHERE row_count > 0
    GROUP BY account_id
), judged AS (
    SELECT accounts, writes, CASE
        WHEN is_deleted THEN 'a deleted row is there'
        WHEN NOT is_old AND is_opened IS NOT TRUE THEN 'nobody inserted this row'
        WHEN tenant IS DISTINCT FROM CASE WHEN is_old THEN 1 + id % 100 ELSE 1 END THEN 'wrong tenant'
        WHEN {balance} IS DISTINCT FROM CASE WHEN is_old THEN id % 1000 ELSE 0 END + coalesce(amount, 0) THEN 'wrong balance'
        WHEN replace(price::text, ',', '') IS DISTINCT FROM coalesce(last_price, 1000 + id % 1000)::text THEN 'wrong price'
        WHEN note IS DISTINCT FROM coalesce('costs ' || last_price, {fill}) THEN 'wrong note'
        WHEN updated_at IS DISTINCT FROM coalesce(last_at, '2020-01-01 UTC') THEN 'the trigger fired for a migration, or not for a write'
        WHEN ({condition}) IS NOT TRUE THEN 'wrong value in the new column'
    END AS fault
    FROM accounts
    LEFT JOIN writes USING (id)
    CROSS JOIN LATERAL (SELECT id BETWEEN 1 AND {rows} AS is_old) AS age
), expected_entries AS (
    SELECT 5 * n AS account_id, n % 100 AS amount
    FROM generate_series(1::bigint, {rows} / 5) AS n
    WHERE 5 * n NOT IN (SELECT id FROM writes WHERE is_deleted)
    UNION ALL
    SELECT account_id, amount FROM books.ledger WHERE action IN ('open', 'pay')
)
(SELECT format('%s: %s, written %s', fault, accounts, writes) FROM judged WHERE fault IS NOT NULL LIMIT 5)
UNION ALL
SELECT format('%s accounts in place of %s', found, expected)
FROM (SELECT count(*) AS found FROM accounts) AS stored,
    (SELECT {rows} + count(*) FILTER (WHERE is_opened) - count(*) FILTER (WHERE is_deleted) AS expected FROM writes) AS noted
WHERE found <> expected
UNION ALL
(SELECT format('a write met %s rows: %s', row_count, ledger)
FROM books.ledger
WHERE row_count > 1 OR row_count = 0 AND account_id NOT IN (SELECT id FROM writes WHERE is_deleted)
LIMIT 5)
UNION ALL
(SELECT format('%s entries too many of %s for account %s', sum(sign), amount, account_id)
FROM (SELECT account_id, amount, 1 AS sign FROM entries UNION ALL SELECT account_id, amount, -1 FROM expected_entries) AS both_sides
GROUP BY account_id, amount
HAVING sum(sign) <> 0
LIMIT 5)
UNION ALL
SELECT format('the index %s is invalid', indexrelid::regclass) FROM pg_index WHERE NOT indisvalid

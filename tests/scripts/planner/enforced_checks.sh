# Validation rules that are enforced become checks. Loosening one is safe, and tightening it is not.
source tests/lib.sh

ddl $'Member:\n- has amount as decimal\n- has currency as text\n- has email as text\n- has size as text'
rules validation <<'DSL'
Validate Member:
- amount must be between 0 and 1000, enforced in database
- currency must be valid currency code, enforced in database
- size must be one of "S", "it's", enforced in database
- email must be valid email format
- email must be between 3 and 254 characters
DSL
migrate
sql "INSERT INTO member VALUES (1, 900, 'EUR', '?', 'it''s')"
sql_fails member_amount_range_check "INSERT INTO member (amount) VALUES (-1)"
sql_fails member_currency_currency_check "INSERT INTO member (currency) VALUES ('eur')"
sql_fails member_size_one_of_check "INSERT INTO member (size) VALUES ('M')"

edit schema/validation.dsl "254" "200"
migrate
file_lacks "$(last up.sql)" ALTER

edit schema/validation.dsl "1000" "2000"
migrate
sql "INSERT INTO member VALUES (2, 1500)"

edit schema/validation.dsl "2000" "100"
refused 2 MIG007 framework migrate generate
run framework migrate generate --allow-destructive
exits 3 framework migrate up
sql "DELETE FROM member"
run framework migrate up

edit schema/validation.dsl "200 characters" "200 characters, enforced in database"
refused 2 MIG007 framework migrate generate
edit schema/validation.dsl "email format" "email format, enforced in database"
refused 2 RULE001 framework migrate generate

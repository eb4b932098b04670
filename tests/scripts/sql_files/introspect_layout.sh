# A large database gets files for each schema. A later run replaces only the files that it wrote.
source tests/lib.sh

sql <<'END'
CREATE SCHEMA auth;
CREATE SCHEMA "Odd/../name";
CREATE TABLE auth.users (id integer PRIMARY KEY, name text, legacy text, CONSTRAINT odd CHECK (name <> 'zzz'));
CREATE INDEX by_legacy ON auth.users (legacy);
CREATE TABLE "Odd/../name".notes (user_id integer REFERENCES auth.users);
CREATE FUNCTION auth.caller() RETURNS integer LANGUAGE sql AS 'SELECT 1';
DO $$ BEGIN FOR n IN 1..40 LOOP EXECUTE format('CREATE TABLE t%s ()', n); END LOOP; END $$;
END
write framework.json '{"ignore": ["users.odd", "users.legacy"]}'
write schema/sql/auth/routines.sql "-- Mine."
exits 1 framework introspect
stderr_has "schema/sql/auth/routines.sql exists already"
absent schema/ddl.dsl

write schema/sql/mine.sql "-- Mine."
run framework introspect --overwrite --json
json_is .files '["schema/ddl.dsl","schema/sql/auth/routines.sql","schema/tables/auth.dsl","schema/tables/odd____name.dsl"]'
json_is .unmanaged '[{"kind":"index","name":"by_legacy on auth.users"}]'
json_is .postgres "$(server_version)" framework.json
file_lacks schema/tables/auth.dsl zzz legacy
run framework migrate generate

sql "DROP FUNCTION auth.caller"
run framework introspect --overwrite
absent schema/sql/auth/routines.sql
file_is schema/sql/mine.sql "-- Mine."
run framework migrate generate
stdout_has "drop function auth.caller()"

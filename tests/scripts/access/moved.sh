# A move to a schema that a granted role cannot use gets a warning, whose GRANT mends it.
source tests/lib.sh

app=$TEST_NAME
sql "CREATE ROLE $app"
ddl $'Include:\n- "access.sql"\nNote[s]:'
write schema/access.sql "GRANT SELECT ON notes TO $app; GRANT USAGE ON notes_id_seq TO $app;"
migrate
sql "INSERT INTO notes DEFAULT VALUES"

append $'- stored in schema core\n- moved from schema public'
sed -i 's/ON notes/ON core.notes/g' schema/access.sql
grant="GRANT USAGE ON SCHEMA core TO $app;"
run framework migrate generate --dry-run
stderr_has "warning[MIG052]" schema/access.sql:1: "$grant"
same "$(grep -c MIG052 "$STDERR")" 1

for mend in "ALTER SCHEMA core OWNER TO $app;" "GRANT USAGE ON SCHEMA core TO PUBLIC;"; do
    echo "$mend" >>schema/access.sql
    run framework migrate generate --dry-run
    stderr_lacks MIG052
    edit schema/access.sql "$mend" ""
done

echo "$grant" >>schema/access.sql
run framework migrate generate --dry-run
stderr_lacks MIG052
migrate
sql_is "SET ROLE $app; SELECT count(*) FROM core.notes" 1

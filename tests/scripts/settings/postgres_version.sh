# `init` writes the `postgres` setting, and a phrase that needs a newer server is refused by it.
source tests/lib.sh

# A server that only says its version.
write old/postgres $'#!/bin/sh\necho "postgres (PostgreSQL) 14.9 (Debian 14.9-1)"'
write old/initdb '#!/bin/sh'
chmod a+rx . old old/*
FRAMEWORK_POSTGRES_BIN=$PWD/old run framework init asked
json_is .postgres 14 asked/framework.json
FRAMEWORK_POSTGRES_BIN=$PWD/absent run framework init unasked
json_is '.postgres >= 15' true unasked/framework.json

ddl 'Room[s]:'
for value in '"18"' 12 15.4 150004 null; do
    write framework.json "{\"postgres\": $value}"
    refused 5 CONFIG002 framework validate
    stderr_has "such as 18"
done

# VERSION | the items of a model that need it
while IFS='|' read -r version items; do
    ddl "$(printf 'Room[s]:\n- has size as number\n- has during as `tsrange`\n%b' "$items")"
    write framework.json "{\"postgres\": $((version - 1))}"
    refused 2 SCHEMA016 framework migrate generate
    stderr_has "ddl.dsl:" "needs PostgreSQL $version" "\"postgres\": $version"
    write framework.json "{\"postgres\": $version}"
    run framework validate
done <<'CASES'
14|- has note as long text, compressed with lz4
15|- unique on (size), nulls not distinct
15|Sequence Ticket:\n- counts\n- unlogged
18|- has twice as number, computed by `size * 2`, virtual
18|- unique on (size, during without overlaps)
18|- check small: `size < 9`, not enforced
18|- has floor as number, required named floor given
18|- has floor as number, required not valid
18|- has floor as number, required no inherit
CASES

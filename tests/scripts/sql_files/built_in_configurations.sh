# A copy of each text search configuration that the server has gets exactly that one's mappings.
source tests/lib.sh

ddl $'Include:\n- "copies.sql"'
sql "SELECT format('CREATE TEXT SEARCH CONFIGURATION copy_%s (COPY = %1\$s);', cfgname) FROM pg_ts_config" >schema/copies.sql
migrate
mappings="SELECT replace(cfgname, 'copy_', ''), maptokentype, mapseqno, mapdict::regdictionary
    FROM pg_ts_config_map JOIN pg_ts_config c ON c.oid = mapcfg"
same "$(sql "$mappings WHERE cfgname LIKE 'copy%' ORDER BY 1, 2, 3")" \
    "$(sql "$mappings WHERE cfgname NOT LIKE 'copy%' ORDER BY 1, 2, 3")"
sql_is "SELECT to_tsvector('copy_english', 'the running dogs')" "'dog':3 'run':2"

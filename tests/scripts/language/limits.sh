# What is over a limit, or is not text, is refused by name.
source tests/lib.sh

ddl "Shed:"$'\n'"- has name as text, default \"$(head -c 2000000 /dev/zero | tr '\0' x)\""
refused 6 PARSE004 framework validate
ddl "Shed:"$'\n'"- check deep: \`$(printf '(%.0s' {1..20000})true$(printf ')%.0s' {1..20000})\`"
refused 6 SCHEMA002 framework validate
ddl "Shed:"$'\n'"- check deep: \`$(printf 'id + %.0s' {1..30000})1 > 0\`"
refused 6 SCHEMA002 framework validate
cp "$(type -P true)" schema/ddl.dsl
refused 6 FILE003 framework validate
truncate -s 2G schema/ddl.dsl
exits 6 framework validate
stderr_has FILE004
ddl "Shed:"
printf '[%.0s' {1..5000} >framework.json
refused 5 CONFIG002 framework validate

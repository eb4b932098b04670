# Files give the same result however an editor saved them.
source tests/lib.sh

example_project
append $'Café[s]:\n- has name as text, default "crème brûlée"'
cp -r schema pristine
run framework migrate generate
mv migrations expected

check() {
    rm -rf migrations
    for file in pristine/*; do
        "$@" <"$file" >"schema/${file##*/}"
    done
    run framework migrate generate
    run diff -r -x manifest.json expected migrations
}
hashes() {
    same "$(jq .dslHashes migrations/001*/manifest.json)" "$(jq .dslHashes expected/001*/manifest.json)"
}

check sed '1s/^/\xef\xbb\xbf/; s/$/\r/'
hashes
check iconv -t UTF-16
hashes
check iconv -t UTF-16BE
check iconv -t WINDOWS-1252
check tr '\n' '\r'
check head -c -1
check sed G
check sed -E 's/^- has /\t-\thas\t/; s/ can / \xc2\xa0can\xc2\xa0/'
check sed 's/^- /– /'
check sed 's/^- /• /'
check sed -E 's/"([^"]*)"/“\1”/'
check sed -E 's/^- has /- HAS /; s/ must be / Must Be /; s/^Rules for/RULES FOR/; s/ per minute/ Per Minute/'

# So do SQL, settings and .env, from a subfolder of a path with spaces and accents.
mkdir -p "mon café/deep/er"
cd "mon café"
write_migration 001_first $'CREATE\u00a0TABLE a (b text);\nINSERT INTO a VALUES (\'é\n\');' "DROP TABLE a;"
printf 'export DATABASE_URL = "%s"\r\n' "$DATABASE_URL" | iconv -t UTF-16 >.env
printf '\xef\xbb\xbf{\xc2\xa0"version": 1, "targets": ["Postgres"]}\r\n' >framework.json
touch migrations/{.DS_Store,README.md,001_first/up.sql~,001_first/.up.sql.swp}
cp migrations/001_first/up.sql plain.sql
sed '1s/^/\xef\xbb\xbf/; s/$/\r/' plain.sql >migrations/001_first/up.sql
run env -C deep/er -u DATABASE_URL framework migrate up
sql_is "SELECT b = E'é\n' FROM a" t
for encoding in UTF-8 UTF-16 WINDOWS-1252; do
    iconv -t $encoding plain.sql >migrations/001_first/up.sql
    run framework migrate status --json
    json_is '.migrations[0].state' applied
done

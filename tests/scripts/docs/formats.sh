# What we write fits the JSON Schemas in spec/, and the checksum is as the format defines it.
source tests/lib.sh

cp -r "$TEST_ROOT/tests/fixtures/version_1/migrations" old
cp -r "$TEST_ROOT/tests/fixtures/version_2/migrations" newer
example_project
run framework migrate generate
change "- has deposit as decimal" "- has weight as indexed number"
sed -i '/deposit/d; s/200/100/' schema/*.dsl
run framework migrate generate --online --allow-destructive

fits() {
    local file inputs=()
    for file in "${@:3}"; do inputs+=(-i "$file"); done
    exits "$1" /usr/bin/python3 -m jsonschema --base-uri "file://$TEST_ROOT/spec/" "${inputs[@]}" "$TEST_ROOT/spec/$2.schema.json"
}
shopt -s nullglob
fits 0 manifest {old,newer,migrations}/*/manifest.json
fits 0 ddl {old,newer,migrations}/*/ddl.json
fits 0 rules {old,newer,migrations}/*/{auth,validation,api,log,monitor}.json
fits 0 snapshot {old,newer,migrations}/schema.snapshot.json
for schema in manifest rules snapshot; do
    fits 1 $schema migrations/001*/"$([[ $schema == rules ]] && echo manifest || echo ddl)".json
done

run framework migrate up
sql_is "SELECT checksum FROM _migrations WHERE id = '001_initial_schema'" \
    "sha256:$(cd migrations/001* && sha256sum up.sql {ddl,auth,validation,api,log,monitor}.json | sha256sum | cut -d' ' -f1)"

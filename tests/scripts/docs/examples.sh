# The examples in the manual run, its links lead somewhere, and its table of errors is current.
source tests/lib.sh

for page in "$TEST_ROOT"/{README.md,docs/*.md,spec/*.md,tests/README.md}; do
    while read -r link; do
        exists "${page%/*}/$link"
    done < <(grep -oP '\]\(\K(?!https:)[^)#]+' "$page" || true)
    grep -q '^```console' "$page" || continue
    name=$(basename "$page" .md)
    mkdir "$name"
    database=$(new_database "$(tr -d - <<<"${name,,}")")
    [[ $name != tutorial ]] || database=
    run env -C "$name" DATABASE_URL="$database" python3 "$TEST_ROOT/tests/harness/examples.py" "$page"
done
same "$(grep '^| `[A-Z]*[0-9]' "$TEST_ROOT/spec/errors.md")" "$("$TEST_ROOT/tools/error-table")"

# Reordering and comments give no migration, and the same input gives the same bytes.
source tests/lib.sh

example_project
export SOURCE_DATE_EPOCH=1900000000
run framework migrate generate
mv migrations first
run framework migrate generate
run diff -r first migrations

# Each section's items backwards, but for the values of the enum.
for file in schema/*.dsl; do
    awk 'function flush() { while (n) print items[n--] }
        /^- / && !kept { items[++n] = $0 "  # a remark"; next }
        { flush(); print } /:$/ { kept = /^Enum/ } END { flush() }' "$file" >reversed
    mv reversed "$file"
done
run framework migrate generate
stdout_has "No changes"
run framework migrate generate --check
run diff -r first migrations

change $'- new\n- worn' $'- worn\n- new'
refused 2 GEN002 framework migrate generate --check

# A write that fails leaves the old state, and a snapshot that is lost is rebuilt.
source tests/lib.sh

example_project
run framework migrate generate
cp -r migrations before
append $'Shed[s]:\n- has name as text'

# Large enough for the directory's files, and too small for the snapshot.
exits 1 prlimit --fsize=6000 framework migrate generate
stderr_has FILE002
run diff -r before migrations
exits 1 prlimit --fsize=300 framework migrate generate --quiet
run diff -r before migrations

run framework migrate generate
cp migrations/schema.snapshot.json snapshot
rm migrations/schema.snapshot.json
run framework migrate generate
stderr_has GEN006
run cmp snapshot migrations/schema.snapshot.json

edit migrations/schema.snapshot.json '"version": 1' '"version": 3'
refused 3 MIG011 framework migrate generate
stderr_has "version 3"

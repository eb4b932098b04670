# A table stays in its publication when it is partitioned, and when that is taken back.
source tests/lib.sh

sql "CREATE TABLE events (id int PRIMARY KEY); INSERT INTO events VALUES (1); CREATE PUBLICATION feed FOR TABLE events"
run framework introspect
run framework migrate generate
run framework migrate baseline

partitions=$'\n- partitioned by range (id)\n- partition rest: default'
is_published() {
    sql_is "SELECT prrelid::regclass, (SELECT count(*) FROM events) FROM pg_publication_rel" "events|1"
}
for sides in ":|:$partitions" ":$partitions|:"; do
    change "Event[s]${sides%|*}" "Event[s]${sides#*|}"
    migrate
    is_published
    run framework migrate rollback
    is_published
    run framework migrate up
done

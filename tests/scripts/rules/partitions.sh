# A parent stands for its partitions in the artifacts, and a model that inherits has its parent's fields.
source tests/lib.sh

ddl <<'DSL'
Event[s]:
- identified by (id, day)
- has day as date
- has note as text
- partitioned by range (day)
- partition y2026: `FROM ('2026-01-01') TO ('2027-01-01')`
- partition rest: default
Animal[s]:
- has name as text, required, stored as "label"
Dog[s]:
- inherits from Animal
- has breed as text
DSL
rules validation $'Validate Dog:\n- name must be at least 2 characters'
migrate
json_is '.changes.added.endpoints | map(select(contains("events_")))' '[]' "$(last manifest.json)"
json_is '.paths | keys' '["/animals","/animals/{id}","/dogs","/events","/events/{id}/{day}"]' generated/openapi.json
absent generated/schemas/EventsRest.create.json
file_lacks generated/schema.mmd events_rest
while IFS='|' read -r status payload; do
    write payload.json "$payload"
    exits "$status" /usr/bin/python3 -m jsonschema -i payload.json generated/schemas/Dog.create.json
done <<'CASES'
0|{"label": "Rex", "breed": "pug"}
1|{"breed": "pug"}
1|{"label": "R"}
CASES

# What breaks is said of the parent, once.
change $'- has note as text\n' ""
run framework migrate generate --allow-destructive
json_is '[.breaking[].message]' '["Column events.note removed","Field Event.note removed from responses"]' "$(last manifest.json)"

# A partition follows its parent's new name, with its rows.
run framework migrate up
sql "INSERT INTO events (day) VALUES ('2026-05-01')"
change "Event[s]:" $'Entr[y|ies]:\n- renamed from Event[s]'
migrate
sql_is "SELECT tableoid::regclass FROM entries" entries_y2026

# The parent's spent marker is not in the way of a new partition, nor of one that is renamed.
change "partition y2026: \`FROM ('2026-01-01') TO ('2027-01-01')\`" \
    "partition now: \`FROM ('2026-01-01') TO ('2027-01-01')\`, renamed from y2026
- partition next: \`FROM ('2027-01-01') TO ('2028-01-01')\`"
migrate
sql_is "SELECT tableoid::regclass FROM entries" entries_now
run framework migrate clean-renames
file_lacks schema/ddl.dsl "renamed from"
run framework migrate generate --check

# Another plural and another schema need no marker at all.
change "Entr[y|ies]:" $'Entry[s]:\n- stored in schema log'
migrate
sql_is "SELECT tableoid::regclass FROM log.entrys" log.entrys_now
undo
sql_is "SELECT tableoid::regclass FROM entries" entries_now

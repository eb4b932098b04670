# A JSON Schema validator accepts and rejects payloads by the generated schemas.
source tests/lib.sh

example_project
cat >>schema/validation.dsl <<'DSL'
Validate Label:
- name must match "^[a-z/\"]+$"
DSL
run framework migrate generate
run framework generate --offline --json
json_is '[.rules[].effect] | unique' '["application","artifact","database"]'
file_has generated/schema.mmd erDiagram loans

while IFS='|' read -r status schema payload; do
    write payload.json "$payload"
    exits "$status" /usr/bin/python3 -m jsonschema -i payload.json "generated/schemas/$schema.json"
done <<'CASES'
0|User.create|{"email": "a@example.org", "name": "Ann"}
1|User.create|{"email": "a@example.org"}
1|User.create|{"email": "nope", "name": "Ann"}
1|User.create|{"email": "a@example.org", "name": "A"}
1|User.create|{"email": "a@example.org", "name": "Ann", "extra": 1}
0|User.update|{"name": "Anna"}
1|User.update|{"name": null}
0|Tool.create|{"name": "saw", "deposit": null}
1|Tool.create|{"name": "saw", "deposit": 501}
1|Tool.update|{"condition": "shiny"}
0|Label.create|{"name": "a/\""}
1|Label.create|{"name": "A"}
CASES

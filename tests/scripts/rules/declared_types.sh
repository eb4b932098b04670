# The rule files and the artifacts see a domain as its base type, and a composite type as an object.
source tests/lib.sh

ddl <<'DSL'
Enum Mood:
- calm
- wild
Domain Code:
- based on text(4), required
Domain Short Code:
- based on Code
Domain Count:
- based on small number, required, default 1
Domain Temper:
- based on Mood
Domain Tags:
- based on list of text(3)
Type Money:
- holds amount as decimal
- holds codes as list of Code
Sequence Ticket:
- counts
Pet[s]:
- has code as Short Code
- has legs as Count
- has temper as Temper, default calm
- has tags as Tags
- has price as Money
- has ticket as big number, required, default next of Ticket
DSL
rules validation <<'DSL'
Validate Pet:
- code must be at least 2 characters
- legs must be at most 8
DSL
rules api $'Query parameters for Pets:\n- legs as number range'
rules auth $'Rules for Pets:\n- anyone can read Pets where temper is calm and legs is 4'
migrate
same "$(ls generated/schemas)" $'Pet.create.json\nPet.update.json'
json_is '.paths | keys' '["/pets","/pets/{id}"]' generated/openapi.json
json_is '.paths["/pets"].get.parameters[] | select(.name == "legs_min") | .schema.type' integer generated/openapi.json
file_has generated/schema.mmd "short_code code" "money price"

while IFS='|' read -r status payload; do
    write payload.json "$payload"
    exits "$status" /usr/bin/python3 -m jsonschema -i payload.json generated/schemas/Pet.create.json
done <<'CASES'
0|{"code": "ab"}
1|{}
1|{"code": null}
1|{"code": "a"}
1|{"code": "abcde"}
0|{"code": "ab", "legs": 8, "temper": null, "tags": ["abc"]}
1|{"code": "ab", "legs": 9}
1|{"code": "ab", "legs": "4"}
1|{"code": "ab", "temper": "sad"}
1|{"code": "ab", "tags": ["abcd"]}
0|{"code": "ab", "price": {"amount": 1.5, "codes": ["eur"]}}
1|{"code": "ab", "price": "(1.5,)"}
1|{"code": "ab", "price": {"codes": [5]}}
1|{"code": "ab", "price": {"tax": 1}}
CASES

# FILE | CODE | what the error holds | the file
cp -r schema pristine
while IFS='|' read -r file code text lines; do
    cp pristine/* schema
    rules "$file" "$(printf '%b' "$lines")"
    exits 2 framework validate
    stderr_has "[$code]" "$text"
done <<'CASES'
validation|PARSE073|rule for numbers|Validate Pet:\n- code must be at most 8
validation|PARSE015|a composite type, not a model|Validate Money:\n- amount must be at most 8
auth|PARSE013|Mood has no value|Rules for Pets:\n- anyone can read Pets where temper is "sad"
auth|PARSE015|a sequence, not a model|Rules for Ticket:\n- anyone can read Ticket
CASES

# Each type of breaking change is in the manifest.
source tests/lib.sh

ddl <<'DSL'
User[s]:
- has name as text
- has nick as text
- has age as text
- has pay as decimal(12, 4)
- has old as text
Note[s]:
- has body as text
Draft[s]:
DSL
rules auth $'Rules for Notes:\n- anyone can read Notes'
run framework migrate generate
json_is '[.breaking, .dependencies, .requiresDowntime]' '[[],[],false]' "$(last manifest.json)"

ddl <<'DSL'
User[s]:
- has name as text and required
- has nick as unique text
- has age as number
- has pay as decimal(12, 2)
- has city as text and required
Note[s]:
- has body as text
- belongs to User, required
DSL
rules auth $'Rules for Notes:\n- users can read own Notes'
run framework migrate generate --allow-destructive --data tighten
manifest=migrations/002_tighten/manifest.json
json_is '[.breaking[].type] | unique | .[]' "ADDED_NOT_NULL
ADDED_REQUIRED_FIELD
ADDED_UNIQUE
CHANGED_RESPONSE_TYPE
NEW_REQUIRED_RELATIONSHIP
PERMISSION_TIGHTENED
PRECISION_DECREASED
REMOVED_COLUMN
REMOVED_ENDPOINT
REMOVED_FIELD
REMOVED_TABLE
TYPE_CHANGE_INCOMPATIBLE" $manifest
json_is '.breaking | all(.severity and .message and .impact and .mitigation)' true $manifest
json_is '.changes | [.removed.models, .removed.fields.User, .added.relationships.Note]' '[["Draft"],["old"],["belongs_to:User"]]' $manifest
json_is '.changes.removed.endpoints | index("DELETE /drafts/:id") != null' true $manifest
json_is '[.dependencies, .requiresDowntime]' '[["001_initial_schema"],true]' $manifest
json_is '.dslHashes["ddl.dsl"]' "sha256:$(sha256sum <schema/ddl.dsl | cut -d' ' -f1)" $manifest

# No client knows a new table, whatever it requires.
append $'Repl[y|ies]:\n- has code as unique text and required\n- belongs to Note, required\n- belongs to User, unique'
run framework migrate generate replies
stdout_lacks breaking
json_is .breaking '[]' "$(last manifest.json)"

# breaks MESSAGES: what the next migration lists, a line for each.
breaks() {
    run framework migrate generate --allow-destructive
    json_is '.breaking[] | "\(.type) \(.message)"' "$1" "$(last manifest.json)"
}
routine() { write schema/routines.sql "CREATE FUNCTION $1 LANGUAGE sql AS 'SELECT 1';"; }

rm -r migrations schema
ddl <<'DSL'
Include:
- "routines.sql"
Domain Code:
- based on text
Type Money:
- holds amount as decimal
- holds currency as text
Item[s]:
- has code as text
- has size as number
View Size[s]:
- query: `SELECT id, size FROM items`
DSL
routine "total(a int) RETURNS int"
breaks ""
routine "total(a int, b text DEFAULT '') RETURNS int"
breaks ""
routine "total(a int, b text) RETURNS int"
breaks "CHANGED_SIGNATURE Routine total(integer, text) has other parameters or another result"
routine "total(a int, b text) RETURNS bigint"
breaks "CHANGED_SIGNATURE Routine total(integer, text) has other parameters or another result"
routine "total(a date) RETURNS bigint"
breaks "CHANGED_SIGNATURE Routine total(integer, text) is now total(date)"
write schema/routines.sql ""
breaks "REMOVED_FUNCTION Routine total(date) removed"
same "$(last '')" migrations/006_drop_function_total/

# A client sees a domain as the type that it is based on.
change "has code as text" "has code as Code"
run framework migrate generate --allow-destructive
stdout_lacks CHANGED_RESPONSE_TYPE
change "based on text" "based on text, required"
breaks "ADDED_NOT_NULL Domain code is now NOT NULL"
change "holds currency as text" "holds unit as text, renamed from currency"
breaks "REMOVED_FIELD Attribute money.currency removed from responses"
change "SELECT id, size" "SELECT id"
breaks "REMOVED_FIELD Column sizes.size removed from the view"

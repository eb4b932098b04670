# An OpenAPI validator accepts the document, which has the endpoints, filters and security.
source tests/lib.sh

example_project
append $'"Odd name/{x}":\n- identified by (a, b)\n- has a as uuid\n- has b as text\n- has c as list of Condition'
run framework migrate generate
run framework generate --offline
run "$TEST_BUILD/npm/openapi/node_modules/.bin/validate-api" generated/openapi.json
json_is .valid true
json_is '.openapi[:3]' 3.1 generated/openapi.json
json_is '.paths["/tools/{id}"] | has("get") and has("delete")' true generated/openapi.json
json_is '[.paths["/tools"].get.parameters[].name] | contains(["is_listed", "limit"])' true generated/openapi.json
json_is '.paths["/tools"].post.security | length > 0' true generated/openapi.json

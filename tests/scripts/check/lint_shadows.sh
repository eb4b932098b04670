# A change through a shadow column has no finding, and each step that is left out brings one.
source tests/lib.sh

write_migration 001_items 'CREATE TABLE items (id int PRIMARY KEY, cost int NOT NULL DEFAULT 0 CONSTRAINT one_cost UNIQUE);' ''
write_migration 002_add '
ALTER TABLE items ADD "_shadow:cost" bigint;
CREATE FUNCTION "_shadow:items"() RETURNS trigger LANGUAGE plpgsql
  AS $$BEGIN NEW."_shadow:cost" = NEW.cost; RETURN NEW; END$$;
CREATE TRIGGER "~_shadow:items" BEFORE INSERT OR UPDATE ON items FOR EACH ROW EXECUTE FUNCTION "_shadow:items"();' ''
write_stepwise 003_build '
UPDATE /* framework:batches */ items SET "_shadow:cost" = cost;
ALTER TABLE items ADD CONSTRAINT "_shadow:agree" CHECK ("_shadow:cost" IS NOT DISTINCT FROM cost) NOT VALID;
ALTER TABLE items VALIDATE CONSTRAINT "_shadow:agree";
ALTER TABLE items ADD CONSTRAINT "_shadow:required" CHECK ("_shadow:cost" IS NOT NULL) NOT VALID;
ALTER TABLE items VALIDATE CONSTRAINT "_shadow:required";
CREATE UNIQUE INDEX CONCURRENTLY "_shadow:one_cost" ON items ("_shadow:cost");' ''
write_migration 004_exchange '
LOCK /* framework:brief */ TABLE items IN ACCESS EXCLUSIVE MODE;
ALTER TABLE items DROP CONSTRAINT "_shadow:agree";
ALTER TABLE items ALTER cost DROP NOT NULL, ALTER cost DROP DEFAULT;
ALTER TABLE items RENAME cost TO "_shadow:old";
ALTER TABLE items RENAME "_shadow:cost" TO cost;
ALTER TABLE items ALTER cost SET NOT NULL;
ALTER TABLE items ALTER cost SET DEFAULT 0;
ALTER TABLE items DROP CONSTRAINT "_shadow:required";
ALTER TABLE items DROP CONSTRAINT one_cost, ADD CONSTRAINT one_cost UNIQUE USING INDEX "_shadow:one_cost";' ''
write_migration 005_drop '
DROP TRIGGER IF EXISTS "~_shadow:items" ON items;
DROP FUNCTION "_shadow:items"();
ALTER TABLE items DROP "_shadow:old";' ''
run framework migrate lint
stdout_has "No findings"
stderr_lacks LINT
cp -r migrations whole

# finds SED CODES: the findings after that edit of the migrations.
finds() {
    cp -r whole/. migrations
    sed -i "$1" migrations/*/up.sql
    exits 2 framework migrate lint --json
    json_is '[.findings[].code] | join(" ")' "$2"
}
finds '/^UPDATE/d' "LINT058 LINT002"
finds '/^CREATE TRIGGER/d' "LINT058 LINT002"
finds '/VALIDATE CONSTRAINT "_shadow:agree"/d' "LINT058 LINT002"
finds '/VALIDATE CONSTRAINT "_shadow:required"/d' LINT006
finds '/SET NOT NULL/d' LINT026
finds '/SET DEFAULT/d' LINT027
finds '/DROP CONSTRAINT one_cost/d' LINT034
finds 's/UNIQUE USING INDEX "_shadow:one_cost"/UNIQUE (cost)/' LINT009
finds 's/"_shadow:cost" bigint/"_shadow:cost" smallint/' LINT005

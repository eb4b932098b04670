ALTER TRIGGER "b" ON "public"."items" RENAME TO "a";

CREATE OR REPLACE TRIGGER "a" BEFORE UPDATE ON "public"."items" FOR EACH ROW
  EXECUTE FUNCTION "suppress_redundant_updates_trigger"();

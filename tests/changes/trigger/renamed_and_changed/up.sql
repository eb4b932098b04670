ALTER TRIGGER "a" ON "public"."items" RENAME TO "b";

/* framework:data */

CREATE OR REPLACE TRIGGER "b" BEFORE UPDATE OF "cost" ON "public"."items" FOR EACH ROW
  EXECUTE FUNCTION "suppress_redundant_updates_trigger"();

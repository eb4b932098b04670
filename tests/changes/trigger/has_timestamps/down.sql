DROP TRIGGER IF EXISTS "framework_updated_at" ON "public"."items";

/* [FRAMEWORK:DESTRUCTIVE] drop column items.created_at: its values are lost. */
ALTER TABLE "public"."items" DROP COLUMN IF EXISTS "created_at";

/* [FRAMEWORK:DESTRUCTIVE] drop column items.updated_at: its values are lost. */
ALTER TABLE "public"."items" DROP COLUMN IF EXISTS "updated_at";

DROP FUNCTION IF EXISTS "public"."framework_set_updated_at"();

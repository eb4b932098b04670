/* [FRAMEWORK:DESTRUCTIVE] drop column users.rank: its values are lost. */
ALTER TABLE "public"."users" DROP COLUMN IF EXISTS "rank";

ALTER TABLE "public"."towns" NO INHERIT "public"."places";

ALTER TABLE "public"."towns" DROP CONSTRAINT IF EXISTS "positive";

ALTER TABLE "public"."towns" DROP CONSTRAINT IF EXISTS "towns_pkey";

DROP INDEX IF EXISTS "public"."idx_towns_size";

/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."towns" IN ACCESS EXCLUSIVE MODE;

/* framework:data */

ALTER TABLE "public"."towns" RENAME TO "_deleted:towns";

ALTER TABLE "public"."_deleted:towns" ALTER COLUMN "id" DROP DEFAULT;

ALTER TABLE "public"."events" DETACH PARTITION "public"."events_y2";

ALTER TABLE "public"."events_y2" DROP CONSTRAINT IF EXISTS "events_y2_pkey";

/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."events_y2" IN ACCESS EXCLUSIVE MODE;

/* framework:data */

ALTER TABLE "public"."events_y2" RENAME TO "_deleted:events_y2";

ALTER TABLE "public"."_deleted:events_y2" ALTER COLUMN "id" DROP DEFAULT;

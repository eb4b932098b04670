ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_pkey";

ALTER SEQUENCE "public"."events_id_seq" RENAME TO "_deleted:events_id_seq";

/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

LOCK TABLE "public"."events_y1" IN ACCESS EXCLUSIVE MODE;

LOCK TABLE "public"."events_y2" IN ACCESS EXCLUSIVE MODE;

/* framework:data */

ALTER TABLE "public"."events" RENAME TO "_deleted:events";

ALTER TABLE "public"."events_y1" RENAME TO "_deleted:events_y1";

ALTER TABLE "public"."events_y2" RENAME TO "_deleted:events_y2";

ALTER TABLE "public"."_deleted:events_y1" ALTER COLUMN "id" DROP DEFAULT;

ALTER TABLE "public"."_deleted:events_y2" ALTER COLUMN "id" DROP DEFAULT;

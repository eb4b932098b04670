ALTER TABLE "public"."_deleted:events" RENAME TO "events";

ALTER TABLE "public"."_deleted:events_y1" RENAME TO "events_y1";

ALTER TABLE "public"."_deleted:events_y2" RENAME TO "events_y2";

ALTER SEQUENCE "public"."_deleted:events_id_seq" RENAME TO "events_id_seq";

ALTER TABLE "public"."events_y1" ALTER COLUMN "id" SET DEFAULT (nextval('"public"."events_id_seq"'::regclass));

ALTER TABLE "public"."events_y2" ALTER COLUMN "id" SET DEFAULT (nextval('"public"."events_id_seq"'::regclass));

ALTER TABLE "public"."events" ADD CONSTRAINT "events_pkey" PRIMARY KEY ("id", "day");

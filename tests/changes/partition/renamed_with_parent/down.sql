ALTER TABLE "log"."visits" SET SCHEMA "public";

ALTER TABLE "log"."visits_second" SET SCHEMA "public";

ALTER TABLE "log"."visits_y1" SET SCHEMA "public";

ALTER TABLE "public"."visits" RENAME TO "events";

ALTER TABLE "public"."visits_second" RENAME TO "events_y2";

ALTER TABLE "public"."visits_y1" RENAME TO "events_y1";

ALTER SEQUENCE "public"."visits_id_seq" RENAME TO "events_id_seq";

ALTER TABLE "public"."events" RENAME CONSTRAINT "visits_pkey" TO "events_pkey";

ALTER INDEX "public"."idx_visits_weight" RENAME TO "idx_events_size";

ALTER TABLE "public"."events_y2" RENAME CONSTRAINT "visits_second_pkey" TO "events_y2_pkey";

ALTER INDEX "public"."visits_second_weight_idx" RENAME TO "events_y2_size_idx";

ALTER TABLE "public"."events_y1" RENAME CONSTRAINT "visits_y1_pkey" TO "events_y1_pkey";

ALTER INDEX "public"."visits_y1_weight_idx" RENAME TO "events_y1_size_idx";

ALTER TABLE "public"."events" RENAME COLUMN "weight" TO "size";

DROP SCHEMA IF EXISTS "log";

CREATE SCHEMA IF NOT EXISTS "log";

ALTER TABLE "public"."events" SET SCHEMA "log";

ALTER TABLE "public"."events_y2" SET SCHEMA "log";

ALTER TABLE "public"."events_y1" SET SCHEMA "log";

ALTER TABLE "log"."events" RENAME TO "visits";

ALTER TABLE "log"."events_y2" RENAME TO "visits_second";

ALTER TABLE "log"."events_y1" RENAME TO "visits_y1";

ALTER SEQUENCE "log"."events_id_seq" RENAME TO "visits_id_seq";

ALTER TABLE "log"."visits" RENAME CONSTRAINT "events_pkey" TO "visits_pkey";

ALTER INDEX "log"."idx_events_size" RENAME TO "idx_visits_weight";

ALTER TABLE "log"."visits_second" RENAME CONSTRAINT "events_y2_pkey" TO "visits_second_pkey";

ALTER INDEX "log"."events_y2_size_idx" RENAME TO "visits_second_weight_idx";

ALTER TABLE "log"."visits_y1" RENAME CONSTRAINT "events_y1_pkey" TO "visits_y1_pkey";

ALTER INDEX "log"."events_y1_size_idx" RENAME TO "visits_y1_weight_idx";

ALTER TABLE "log"."visits" RENAME COLUMN "size" TO "weight";

/* framework:data */

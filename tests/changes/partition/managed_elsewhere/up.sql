/* framework:data */

ALTER TABLE "public"."events" ALTER COLUMN "size" TYPE BIGINT USING "size"::BIGINT;

CREATE INDEX "idx_events_size" ON "public"."events" ("size");

CREATE TABLE "public"."events_y2" (
  "id" INTEGER CONSTRAINT "events_id_not_null" NOT NULL DEFAULT (nextval('"public"."events_id_seq"'::regclass)),
  "day" DATE CONSTRAINT "events_day_not_null" NOT NULL,
  "size" INTEGER,
  "_deleted:note" VARCHAR(255),
  "kind" VARCHAR(255),
  CONSTRAINT "events_y2_pkey" PRIMARY KEY ("id", "day")
);

CREATE INDEX "events_y2_size_idx" ON "public"."events_y2" ("size");

ALTER TABLE "public"."events" ATTACH PARTITION "public"."events_y2" FOR VALUES FROM ('2022-01-01') TO ('2023-01-01');

/* framework:data */

/* add partition events_y2: this restores the structure, but does not restore the data. */
CREATE TABLE "public"."events_y2" PARTITION OF "public"."events" FOR VALUES FROM ('2022-01-01') TO ('2023-01-01');

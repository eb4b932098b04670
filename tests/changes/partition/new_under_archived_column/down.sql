ALTER TABLE "public"."events" DETACH PARTITION "public"."events_y2";

/* [FRAMEWORK:DESTRUCTIVE] drop partition events_y2: its values are lost. */
DROP TABLE IF EXISTS "public"."events_y2";

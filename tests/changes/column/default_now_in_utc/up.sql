ALTER TABLE "public"."visits" ALTER COLUMN "seen_at" SET DEFAULT ((now() AT TIME ZONE 'utc'::text));

/* framework:data */

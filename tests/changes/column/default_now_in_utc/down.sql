ALTER TABLE "public"."visits" ALTER COLUMN "seen_at" DROP DEFAULT;

ALTER TYPE "public"."mood" RENAME VALUE 'happy' TO 'glad';

ALTER TABLE "public"."users" ALTER COLUMN "feels" SET DEFAULT 'glad';

ALTER TYPE "public"."mood" RENAME VALUE 'glad' TO 'happy';

ALTER TABLE "public"."users" ALTER COLUMN "feels" SET DEFAULT 'happy';

/* framework:data */

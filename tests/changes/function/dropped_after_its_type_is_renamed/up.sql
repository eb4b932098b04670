ALTER TYPE "public"."phase" RENAME TO "stage";

/* framework:data */

DROP FUNCTION IF EXISTS "public"."same"("public"."stage");

ALTER TABLE "public"."items" RENAME COLUMN "cost" TO "price";

/* framework:data */

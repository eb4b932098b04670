ALTER TYPE "public"."phase" RENAME TO "stage";

ALTER TABLE "public"."items" RENAME TO "products";

ALTER SEQUENCE "public"."items_id_seq" RENAME TO "products_id_seq";

ALTER TABLE "public"."products" RENAME CONSTRAINT "items_pkey" TO "products_pkey";

/* framework:data */

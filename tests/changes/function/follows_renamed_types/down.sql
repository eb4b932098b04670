ALTER TYPE "public"."stage" RENAME TO "phase";

ALTER TABLE "public"."products" RENAME TO "items";

ALTER SEQUENCE "public"."products_id_seq" RENAME TO "items_id_seq";

ALTER TABLE "public"."items" RENAME CONSTRAINT "products_pkey" TO "items_pkey";

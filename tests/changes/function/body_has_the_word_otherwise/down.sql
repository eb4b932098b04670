ALTER TABLE "public"."items" RENAME COLUMN "price" TO "cost";

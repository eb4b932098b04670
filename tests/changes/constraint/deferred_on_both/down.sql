ALTER TABLE "public"."items" ALTER CONSTRAINT "items_shop_id_fkey" NOT DEFERRABLE;

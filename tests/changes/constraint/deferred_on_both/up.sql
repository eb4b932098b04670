ALTER TABLE "public"."items" ALTER CONSTRAINT "items_shop_id_fkey" DEFERRABLE INITIALLY DEFERRED;

/* framework:data */

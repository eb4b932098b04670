ALTER INDEX "public"."idx_towns_size" RENAME TO "idx_towns_area";

ALTER TABLE "public"."places" RENAME COLUMN "size" TO "area";

/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."places" IN ACCESS EXCLUSIVE MODE;

/* framework:data */

ALTER TABLE "public"."places" RENAME COLUMN "name" TO "_deleted:name";

ALTER INDEX "public"."idx_towns_area" RENAME TO "idx_towns_size";

ALTER TABLE "public"."places" RENAME COLUMN "area" TO "size";

ALTER TABLE "public"."places" RENAME COLUMN "_deleted:name" TO "name";

ALTER TABLE "logs" RENAME COLUMN "remark" TO "note";

DROP TRIGGER IF EXISTS "framework_updated_at_notes";

ALTER TABLE "notes" RENAME TO "memos";

/* framework:data */

CREATE /* framework:checked */ TRIGGER "framework_updated_at_memos" AFTER UPDATE ON "memos"
WHEN NEW.updated_at IS NOT CURRENT_TIMESTAMP
BEGIN
  UPDATE "memos" SET updated_at = CURRENT_TIMESTAMP WHERE "id" = NEW."id";
END;

DROP TRIGGER IF EXISTS "framework_updated_at_memos";

ALTER TABLE "memos" RENAME TO "notes";

CREATE /* framework:checked */ TRIGGER "framework_updated_at_notes" AFTER UPDATE ON "notes"
WHEN NEW.updated_at IS NOT CURRENT_TIMESTAMP
BEGIN
  UPDATE "notes" SET updated_at = CURRENT_TIMESTAMP WHERE "id" = NEW."id";
END;

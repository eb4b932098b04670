DROP TRIGGER IF EXISTS "logged";

ALTER TABLE "logs" RENAME TO "events";

ALTER TABLE "items" RENAME TO "products";

ALTER TABLE "products" RENAME COLUMN "price" TO "cost";

/* framework:data */

CREATE /* framework:checked */ TRIGGER "logged" AFTER UPDATE OF Cost ON "products"
WHEN NEW.Cost > 0
BEGIN
  INSERT INTO events (note) VALUES (CASE WHEN NEW.Cost > OLD.Cost THEN 'up;' ELSE 'down' END);
END;

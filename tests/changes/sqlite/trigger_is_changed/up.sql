DROP TRIGGER IF EXISTS "logged";

/* framework:data */

CREATE /* framework:checked */ TRIGGER "logged" AFTER UPDATE OF price ON "items"
WHEN NEW.price > 0
BEGIN
  INSERT INTO logs (note) VALUES (CASE WHEN NEW.price > OLD.price THEN 'dearer' ELSE 'down' END);
END;

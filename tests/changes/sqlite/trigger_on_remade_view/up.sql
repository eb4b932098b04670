DROP TRIGGER IF EXISTS "writable";

DROP VIEW /* framework:keep-triggers */ IF EXISTS "cheap";

/* framework:data */

CREATE VIEW "cheap" AS
SELECT id, price FROM items WHERE price < 20;

CREATE /* framework:checked */ TRIGGER "writable" INSTEAD OF UPDATE ON "cheap"
BEGIN
  INSERT INTO logs (note) VALUES (NEW.price);
END;

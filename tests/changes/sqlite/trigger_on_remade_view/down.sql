DROP TRIGGER IF EXISTS "writable";

DROP VIEW /* framework:keep-triggers */ IF EXISTS "cheap";

CREATE VIEW "cheap" AS
SELECT id, price FROM items WHERE price < 10;

CREATE /* framework:checked */ TRIGGER "writable" INSTEAD OF UPDATE ON "cheap"
BEGIN
  INSERT INTO logs (note) VALUES (NEW.price);
END;

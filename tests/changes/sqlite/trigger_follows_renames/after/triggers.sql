CREATE TRIGGER logged AFTER UPDATE OF Cost ON [Products] WHEN NEW.Cost > 0
BEGIN
  INSERT INTO events (note) VALUES (CASE WHEN NEW.Cost > OLD.Cost THEN 'up;' ELSE 'down' END);
END;

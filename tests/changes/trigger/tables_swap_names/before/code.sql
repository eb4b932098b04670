CREATE TRIGGER a BEFORE UPDATE ON lefts FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();

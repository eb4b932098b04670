CREATE TRIGGER a BEFORE UPDATE ON rights FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();

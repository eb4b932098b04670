-- renamed from a
CREATE TRIGGER b BEFORE UPDATE OF cost ON items FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();

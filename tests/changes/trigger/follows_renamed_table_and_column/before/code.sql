CREATE FUNCTION no_gifts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.cost := greatest(NEW.cost, 1);
  RETURN NEW;
END $$;
CREATE TRIGGER no_gifts BEFORE INSERT OR UPDATE OF cost ON items
  FOR EACH ROW WHEN (NEW.cost < 1) EXECUTE FUNCTION no_gifts();

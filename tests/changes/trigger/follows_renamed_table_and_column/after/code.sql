CREATE FUNCTION no_gifts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.price := greatest(NEW.price, 1);
  RETURN NEW;
END $$;
CREATE TRIGGER no_gifts BEFORE INSERT OR UPDATE OF price ON products
  FOR EACH ROW WHEN (NEW.price < 1) EXECUTE FUNCTION no_gifts();

CREATE TRIGGER words BEFORE INSERT ON notes
  FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(words, 'pg_catalog.simple', body);

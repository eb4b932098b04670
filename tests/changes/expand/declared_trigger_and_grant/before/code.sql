CREATE FUNCTION count_edit() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.edits := OLD.edits + 1; RETURN NEW; END';
CREATE TRIGGER count_edits BEFORE UPDATE OF cost ON items FOR EACH ROW EXECUTE FUNCTION count_edit();
GRANT SELECT (edits), UPDATE (cost) ON items TO changes_app;

CREATE FUNCTION variable() RETURNS integer LANGUAGE plpgsql AS $$
DECLARE cost integer;
BEGIN
  SELECT max(id) INTO cost FROM items;
  RETURN cost;
END $$;
CREATE FUNCTION parameter(cost integer) RETURNS bigint LANGUAGE sql AS 'SELECT count(*) + $1 FROM items';
CREATE FUNCTION alias() RETURNS integer LANGUAGE sql AS 'SELECT id AS cost FROM items ORDER BY cost';
CREATE FUNCTION other() RETURNS integer LANGUAGE sql AS 'SELECT p.cost FROM items i JOIN parts p USING (id)';
-- still uses cost
CREATE FUNCTION accepted() RETURNS integer LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT cost FROM items); END';

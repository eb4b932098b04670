CREATE FUNCTION same(n items.cost%TYPE) RETURNS items.cost%TYPE LANGUAGE sql AS 'SELECT n';

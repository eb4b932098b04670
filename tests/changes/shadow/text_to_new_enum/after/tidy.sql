CREATE FUNCTION tidy(text) RETURNS text LANGUAGE sql AS 'SELECT lower(btrim($1))';

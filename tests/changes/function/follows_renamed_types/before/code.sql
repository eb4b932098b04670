CREATE FUNCTION first_of(phase[], items) RETURNS SETOF phase LANGUAGE sql AS 'SELECT $1[1]';

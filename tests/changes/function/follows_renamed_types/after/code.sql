CREATE FUNCTION first_of(stage[], products) RETURNS SETOF stage LANGUAGE sql AS 'SELECT $1[1]';

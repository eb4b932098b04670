-- renamed from scaled
CREATE FUNCTION tripled(n integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT n * 3';

CREATE FUNCTION by_hand(n integer DEFAULT scaled(5)) RETURNS integer LANGUAGE sql AS 'SELECT n';

CREATE FUNCTION by_hand(n integer DEFAULT tripled(5)) RETURNS integer LANGUAGE sql AS 'SELECT n';

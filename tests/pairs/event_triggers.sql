-- shared
CREATE FUNCTION watch() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';
CREATE FUNCTION forbid() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no views''; END';

-- pair: add_each_form
-- then
CREATE VIEW one AS SELECT 1 AS one;
CREATE EVENT TRIGGER "No views" ON ddl_command_start WHEN TAG IN ('drop view', 'CREATE VIEW') EXECUTE FUNCTION forbid();
CREATE EVENT TRIGGER ended ON ddl_command_end EXECUTE PROCEDURE watch();
CREATE EVENT TRIGGER dropped ON sql_drop EXECUTE FUNCTION watch();
CREATE EVENT TRIGGER rewritten ON table_rewrite EXECUTE FUNCTION watch();
ALTER EVENT TRIGGER ended DISABLE;
ALTER EVENT TRIGGER dropped ENABLE REPLICA;
ALTER EVENT TRIGGER rewritten ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER ended IS 'Off';

-- pair: it_is_disabled_first_and_enabled_last
-- up.sql lacks: DROP
CREATE EVENT TRIGGER no_views ON ddl_command_start WHEN TAG IN ('DROP VIEW', 'CREATE VIEW') EXECUTE FUNCTION forbid();
-- then
ALTER EVENT TRIGGER no_views DISABLE;
CREATE VIEW one AS SELECT 1 AS one;

-- pair: change_event_tags_and_function
CREATE EVENT TRIGGER one ON ddl_command_start EXECUTE FUNCTION watch();
CREATE EVENT TRIGGER two ON sql_drop WHEN TAG IN ('DROP VIEW') EXECUTE FUNCTION watch();
COMMENT ON EVENT TRIGGER one IS 'First';
-- after
CREATE FUNCTION other() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN NULL; END';
CREATE EVENT TRIGGER one ON ddl_command_end WHEN TAG IN ('CREATE TABLE') EXECUTE FUNCTION watch();
CREATE EVENT TRIGGER two ON sql_drop EXECUTE FUNCTION other();
ALTER EVENT TRIGGER two ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER one IS 'First';

-- pair: rename
-- up.sql has: RENAME TO
CREATE EVENT TRIGGER one ON sql_drop EXECUTE FUNCTION watch();
-- then
ALTER EVENT TRIGGER one RENAME TO two;

-- pair: on_login
-- needs: 17
-- then
CREATE EVENT TRIGGER greeted ON login EXECUTE FUNCTION watch();

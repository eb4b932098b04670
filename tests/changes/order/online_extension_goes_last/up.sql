-- 002_drop_extension_pg_trgm
DROP INDEX CONCURRENTLY IF EXISTS "public"."by_title";
-- 003_drop_extension_pg_trgm_drop
/* An extension's tables go with it. */
DO /* framework:helper */ $body$
DECLARE
  part record;
  has_rows boolean;
BEGIN
  FOR part IN SELECT extname, c.oid::regclass AS name,
      extcondition[array_position(extconfig, c.oid)] AS condition
    FROM pg_extension AS e, pg_depend, pg_class AS c
    WHERE extname IN ('pg_trgm') AND (refclassid, refobjid) = (e.tableoid, e.oid)
      AND (classid, objid) = (c.tableoid, c.oid) AND deptype = 'e' AND relkind = 'r'
  LOOP
    IF has_table_privilege(part.name, 'UPDATE, DELETE, TRUNCATE') THEN
      EXECUTE format('LOCK TABLE %s IN SHARE MODE', part.name);
    END IF;
    EXECUTE format('SELECT EXISTS (SELECT FROM %s %s)', part.name, part.condition)
    INTO has_rows;
    IF has_rows THEN
      RAISE dependent_objects_still_exist USING
        MESSAGE = format('the extension %s holds rows in %s', part.extname, part.name),
        HINT = 'Delete them first, or generate this migration with --allow-destructive.';
    END IF;
  END LOOP;
END
$body$;

DROP EXTENSION IF EXISTS "pg_trgm";

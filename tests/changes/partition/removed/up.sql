ALTER TABLE "public"."events" DETACH PARTITION "public"."events_y2";

/* Nobody may write to what is copied below and then taken away. */
DO /* framework:helper */ $body$
DECLARE
  name text;
BEGIN
  FOREACH name IN ARRAY ARRAY['"public"."events_y2"'] LOOP
    CONTINUE WHEN to_regclass(name) IS NULL;
    EXECUTE format('LOCK TABLE %s IN ACCESS EXCLUSIVE MODE', name);
  END LOOP;
END
$body$;

/* framework:data */

/* [FRAMEWORK:DESTRUCTIVE] drop partition events_y2: its values are lost. */
DROP TABLE IF EXISTS "public"."events_y2";

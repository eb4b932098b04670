-- 002_change_type_of_sales_code_from_varchar_20_to_varchar_40
LOCK /* framework:brief */ TABLE "public"."sales" IN ACCESS EXCLUSIVE MODE;

/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "has_code" ON "public"."sales"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."sales"') AND conname = 'has_code' AND said IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

ALTER TABLE "public"."sales" DROP CONSTRAINT IF EXISTS "has_code";

ALTER TABLE "public"."sales" ALTER COLUMN "code" TYPE VARCHAR(40);

/* framework:data */

ALTER TABLE "public"."sales" ADD CONSTRAINT "has_code" CHECK (length(code) > 0) NOT VALID;

/* What was made again gets back what it had. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.attachments', true), '')::text[]) LOOP
    BEGIN
      EXECUTE command;
    EXCEPTION WHEN undefined_column OR undefined_table THEN
      IF command LIKE 'CREATE%' THEN RAISE undefined_column USING
        MESSAGE = 'cannot restore: ' || command, DETAIL = SQLERRM,
        HINT = 'Drop it first, and make it again afterwards.'; END IF;
      RAISE WARNING 'not restored: %', command;
    END;
  END LOOP;
END
$body$;
-- 003_change_type_of_sales_code_from_varchar_20_to_varchar_40_validate
ALTER TABLE "public"."sales" VALIDATE CONSTRAINT "has_code";

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."framework_set_updated_at"() RETURNS trigger
LANGUAGE plpgsql AS $body$
BEGIN
  NEW.updated_at := pg_catalog.now();
  RETURN NEW;
END
$body$;

ALTER TABLE "public"."items" ADD COLUMN "created_at" TIMESTAMPTZ NOT NULL DEFAULT now();

ALTER TABLE "public"."items" ADD COLUMN "updated_at" TIMESTAMPTZ NOT NULL DEFAULT now();

/* framework:data */

CREATE TRIGGER "framework_updated_at" BEFORE UPDATE ON "public"."items" FOR EACH ROW
  EXECUTE FUNCTION "public"."framework_set_updated_at"();

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."framework_set_updated_at"()'
  ]::regprocedure[] LOOP
    BEGIN
      SET LOCAL row_security = on;
      EXECUTE pg_get_functiondef(routine);
      RAISE SQLSTATE 'FW000';
    EXCEPTION WHEN SQLSTATE 'FW000' THEN NULL;
    WHEN OTHERS THEN
      IF current_setting('framework.check_routines', true) IS DISTINCT FROM 'off' THEN
        RAISE 'the body of % does not fit the schema: %', routine, SQLERRM USING ERRCODE = SQLSTATE,
          HINT = 'Mend it, or set framework.check_routines to off in up.pre.sql.';
      END IF;
      RAISE WARNING 'the body of % does not fit the schema: %', routine, SQLERRM;
    END;
  END LOOP;
END
$body$;

ALTER TABLE "public"."items" RENAME TO "products";

ALTER SEQUENCE "public"."items_id_seq" RENAME TO "products_id_seq";

ALTER TABLE "public"."products" RENAME CONSTRAINT "items_pkey" TO "products_pkey";

ALTER TABLE "public"."products" RENAME COLUMN "cost" TO "price";

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE OR REPLACE FUNCTION "public"."no_gifts"() RETURNS trigger
LANGUAGE plpgsql AS $body$
BEGIN
  NEW.price := greatest(NEW.price, 1);
  RETURN NEW;
END $body$;

/* framework:data */

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."no_gifts"()'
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

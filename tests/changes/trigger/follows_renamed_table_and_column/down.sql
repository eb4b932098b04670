ALTER TABLE "public"."products" RENAME TO "items";

ALTER SEQUENCE "public"."products_id_seq" RENAME TO "items_id_seq";

ALTER TABLE "public"."items" RENAME CONSTRAINT "products_pkey" TO "items_pkey";

ALTER TABLE "public"."items" RENAME COLUMN "price" TO "cost";

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE OR REPLACE FUNCTION "public"."no_gifts"() RETURNS trigger
LANGUAGE plpgsql AS $body$
BEGIN
  NEW.cost := greatest(NEW.cost, 1);
  RETURN NEW;
END $body$;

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
      RAISE WARNING 'the body of % does not fit the schema: %', routine, SQLERRM;
    END;
  END LOOP;
END
$body$;

ALTER SEQUENCE "desk"."serial_number" OWNED BY NONE;

ALTER SEQUENCE "desk"."serial_number" SET SCHEMA "public";

ALTER TABLE "desk"."tickets" SET SCHEMA "public";

ALTER SEQUENCE "public"."serial_number" RENAME TO "ticket_number";

ALTER TABLE "public"."tickets" RENAME COLUMN "serial" TO "code";

DO /* framework:helper */ $body$
BEGIN
  EXECUTE format('ALTER SEQUENCE %s OWNER TO %s', '"public"."ticket_number"',
    (SELECT relowner::regrole FROM pg_class WHERE oid = '"public"."tickets"'::regclass));
END
$body$;

ALTER SEQUENCE "public"."ticket_number" OWNED BY "public"."tickets"."code";

DROP SCHEMA IF EXISTS "desk";

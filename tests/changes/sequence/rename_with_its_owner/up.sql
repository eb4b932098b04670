ALTER SEQUENCE "public"."ticket_number" OWNED BY NONE;

CREATE SCHEMA IF NOT EXISTS "desk";

ALTER SEQUENCE "public"."ticket_number" SET SCHEMA "desk";

ALTER TABLE "public"."tickets" SET SCHEMA "desk";

ALTER SEQUENCE "desk"."ticket_number" RENAME TO "serial_number";

ALTER TABLE "desk"."tickets" RENAME COLUMN "code" TO "serial";

/* framework:data */

DO /* framework:helper */ $body$
BEGIN
  EXECUTE format('ALTER SEQUENCE %s OWNER TO %s', '"desk"."serial_number"',
    (SELECT relowner::regrole FROM pg_class WHERE oid = '"desk"."tickets"'::regclass));
END
$body$;

ALTER SEQUENCE "desk"."serial_number" OWNED BY "desk"."tickets"."serial";

ALTER SEQUENCE "desk"."serial_number" OWNED BY NONE;

ALTER SEQUENCE "desk"."serial_number" SET SCHEMA "public";

ALTER TABLE "desk"."tickets" SET SCHEMA "public";

ALTER SEQUENCE "public"."serial_number" RENAME TO "ticket_number";

ALTER TABLE "public"."tickets" RENAME COLUMN "serial" TO "code";

ALTER SEQUENCE "public"."ticket_number" OWNED BY "public"."tickets"."code";

DROP SCHEMA IF EXISTS "desk";

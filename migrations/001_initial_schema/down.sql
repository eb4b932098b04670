DROP TRIGGER IF EXISTS "framework_audit" ON "public"."tools";

DROP FUNCTION IF EXISTS "framework_private"."caller"();

DROP FUNCTION IF EXISTS "framework_private"."audit"();

/* [FRAMEWORK:DESTRUCTIVE] drop table labels_tools: its values are lost. */
DROP TABLE IF EXISTS "public"."labels_tools";

/* [FRAMEWORK:DESTRUCTIVE] drop table loans: its values are lost. */
DROP TABLE IF EXISTS "public"."loans";

/* [FRAMEWORK:DESTRUCTIVE] drop table tools: its values are lost. */
DROP TABLE IF EXISTS "public"."tools";

/* [FRAMEWORK:DESTRUCTIVE] drop table users: its values are lost. */
DROP TABLE IF EXISTS "public"."users";

/* [FRAMEWORK:DESTRUCTIVE] drop table labels: its values are lost. */
DROP TABLE IF EXISTS "public"."labels";

/* [FRAMEWORK:DESTRUCTIVE] drop table framework_private.audit_log: its values are lost. */
DROP TABLE IF EXISTS "framework_private"."audit_log";

/* [FRAMEWORK:DESTRUCTIVE] drop enum condition. */
DROP TYPE IF EXISTS "public"."condition";

DROP SCHEMA IF EXISTS "framework_private";

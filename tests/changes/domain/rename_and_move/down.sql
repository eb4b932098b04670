ALTER DOMAIN "post"."address" SET SCHEMA "public";

ALTER DOMAIN "public"."address" RENAME TO "email";

ALTER DOMAIN "public"."email" RENAME CONSTRAINT "is_whole" TO "has_at";

DO $body$
DECLARE
  own name;
BEGIN
  FOR own IN SELECT conname FROM pg_constraint
    WHERE contype = 'n' AND contypid = '"public"."email"'::regtype AND conname = 'address_not_null'
  LOOP
    EXECUTE 'ALTER DOMAIN "public"."email" RENAME CONSTRAINT ' || quote_ident(own) || ' TO "email_not_null"';
  END LOOP;
END
$body$;

DROP SCHEMA IF EXISTS "post";

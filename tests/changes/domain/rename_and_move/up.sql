CREATE SCHEMA IF NOT EXISTS "post";

ALTER DOMAIN "public"."email" SET SCHEMA "post";

ALTER DOMAIN "post"."email" RENAME TO "address";

ALTER DOMAIN "post"."address" RENAME CONSTRAINT "has_at" TO "is_whole";

DO $body$
DECLARE
  own name;
BEGIN
  FOR own IN SELECT conname FROM pg_constraint
    WHERE contype = 'n' AND contypid = '"post"."address"'::regtype AND conname = 'email_not_null'
  LOOP
    EXECUTE 'ALTER DOMAIN "post"."address" RENAME CONSTRAINT ' || quote_ident(own) || ' TO "address_not_null"';
  END LOOP;
END
$body$;

/* framework:data */

ALTER TABLE "public"."users" RENAME TO "members";

ALTER SEQUENCE "public"."users_id_seq" RENAME TO "members_id_seq";

ALTER TABLE "public"."members" RENAME CONSTRAINT "users_pkey" TO "members_pkey";

ALTER TABLE "public"."members" RENAME COLUMN "name" TO "title";

DO $body$
DECLARE
  own name;
BEGIN
  FOR own IN SELECT conname FROM pg_constraint AS k JOIN pg_attribute
      ON attrelid = conrelid AND attnum = conkey[1]
    WHERE contype = 'n' AND coninhcount = 0 AND conrelid = '"public"."members"'::regclass
      AND attname = 'title' AND conname = 'users_name_not_null'
      AND NOT EXISTS (SELECT FROM pg_constraint
        WHERE conrelid = k.conrelid AND conname = 'members_title_not_null')
  LOOP
    EXECUTE 'ALTER TABLE "public"."members" RENAME CONSTRAINT ' || quote_ident(own) || ' TO "members_title_not_null"';
  END LOOP;
END
$body$;

DO $body$
DECLARE
  own name;
BEGIN
  FOR own IN SELECT conname FROM pg_constraint AS k JOIN pg_attribute
      ON attrelid = conrelid AND attnum = conkey[1]
    WHERE contype = 'n' AND coninhcount = 0 AND conrelid = '"public"."members"'::regclass
      AND attname = 'id' AND conname = 'users_id_not_null'
      AND NOT EXISTS (SELECT FROM pg_constraint
        WHERE conrelid = k.conrelid AND conname = 'members_id_not_null')
  LOOP
    EXECUTE 'ALTER TABLE "public"."members" RENAME CONSTRAINT ' || quote_ident(own) || ' TO "members_id_not_null"';
  END LOOP;
END
$body$;

/* framework:data */

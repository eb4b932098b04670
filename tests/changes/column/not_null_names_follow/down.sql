ALTER TABLE "public"."members" RENAME TO "users";

ALTER SEQUENCE "public"."members_id_seq" RENAME TO "users_id_seq";

ALTER TABLE "public"."users" RENAME CONSTRAINT "members_pkey" TO "users_pkey";

ALTER TABLE "public"."users" RENAME COLUMN "title" TO "name";

DO $body$
DECLARE
  own name;
BEGIN
  FOR own IN SELECT conname FROM pg_constraint AS k JOIN pg_attribute
      ON attrelid = conrelid AND attnum = conkey[1]
    WHERE contype = 'n' AND coninhcount = 0 AND conrelid = '"public"."users"'::regclass
      AND attname = 'name' AND conname = 'members_title_not_null'
      AND NOT EXISTS (SELECT FROM pg_constraint
        WHERE conrelid = k.conrelid AND conname = 'users_name_not_null')
  LOOP
    EXECUTE 'ALTER TABLE "public"."users" RENAME CONSTRAINT ' || quote_ident(own) || ' TO "users_name_not_null"';
  END LOOP;
END
$body$;

DO $body$
DECLARE
  own name;
BEGIN
  FOR own IN SELECT conname FROM pg_constraint AS k JOIN pg_attribute
      ON attrelid = conrelid AND attnum = conkey[1]
    WHERE contype = 'n' AND coninhcount = 0 AND conrelid = '"public"."users"'::regclass
      AND attname = 'id' AND conname = 'members_id_not_null'
      AND NOT EXISTS (SELECT FROM pg_constraint
        WHERE conrelid = k.conrelid AND conname = 'users_id_not_null')
  LOOP
    EXECUTE 'ALTER TABLE "public"."users" RENAME CONSTRAINT ' || quote_ident(own) || ' TO "users_id_not_null"';
  END LOOP;
END
$body$;

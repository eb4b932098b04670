-- 006_change_type_of_visits_number_from_integer_to_bigint_drop_shadows
BEGIN;

/* Every value of visits.number has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."visits"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."visits" WHERE "number" IS NOT NULL AND ("number"::INTEGER::numeric <> "number"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'visits.number holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* Every value of visits.site_id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."visits"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."visits" WHERE "site_id" IS NOT NULL AND ("site_id"::INTEGER::numeric <> "site_id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'visits.site_id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* Every value of sites.id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."sites"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."sites" WHERE "id" IS NOT NULL AND ("id"::INTEGER::numeric <> "id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'sites.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  IF EXISTS (SELECT FROM "public"."sites_id_seq" WHERE last_value NOT BETWEEN -2147483648 AND 2147483647) THEN
    RAISE data_exception USING MESSAGE = 'the sequence sites_id_seq has counted past what integer can hold',
      HINT = 'Set it back with setval first.';
  END IF;
END
$body$;

COMMIT;

BEGIN;

-- (the helpers)

/* The change starts here. It stops at what was made by hand and cannot be kept. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "constraint public.visits.counted",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."visits", "public"."sites" IN ACCESS EXCLUSIVE MODE;

/* change type of visits.number from bigint to integer. The shadow holds each value as integer, and the trigger keeps it in step. */
ALTER TABLE "public"."visits" ADD COLUMN "_shadow:number" INTEGER;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['number'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:number', id, reader)
    FROM (SELECT '"public"."visits"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."visits"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:visits.number:old"("number" BIGINT) RETURNS INTEGER
  LANGUAGE plpgsql STRICT SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
BEGIN
  IF "number"::INTEGER::numeric <> "number"::numeric THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
  RETURN "number"::INTEGER;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'visits.number holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:visits.number:old" TO PUBLIC;

CREATE OR REPLACE FUNCTION "public"."_shadow:visits.number"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW."_shadow:number"), ROW(OLD."_shadow:number")) AND NOT pg_has_role(
    coalesce(nullif(current_setting('role'), 'none'), session_user)::name, current_user, 'MEMBER') THEN
    NEW."_shadow:number" := OLD."_shadow:number";
  END IF;
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."number"), ROW(OLD."number"))
    OR OLD."_shadow:number" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:number"), ROW(OLD."_shadow:number"))
    OR NEW."_shadow:number" IS NULL AND record_image_ne(ROW(NEW."number", NEW."day"), ROW(OLD."number", OLD."day")) THEN
    BEGIN
      NEW."_shadow:number" := "public"."_shadow:visits.number:old"(NEW."number");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:number" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:visits.number"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:visits.number" BEFORE INSERT OR UPDATE ON "public"."visits"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:visits.number"();

ALTER TABLE "public"."visits" ENABLE ALWAYS TRIGGER "~_shadow:visits.number";

/* change type of visits.site_id from bigint to integer. The shadow holds each value as integer, and the trigger keeps it in step. */
ALTER TABLE "public"."visits" ADD COLUMN "_shadow:site_id" INTEGER;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['site_id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:site_id', id, reader)
    FROM (SELECT '"public"."visits"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."visits"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:visits.site_id:old"("site_id" BIGINT) RETURNS INTEGER
  LANGUAGE plpgsql STRICT SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
BEGIN
  IF "site_id"::INTEGER::numeric <> "site_id"::numeric THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
  RETURN "site_id"::INTEGER;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'visits.site_id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:visits.site_id:old" TO PUBLIC;

CREATE OR REPLACE FUNCTION "public"."_shadow:visits.site_id"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW."_shadow:site_id"), ROW(OLD."_shadow:site_id")) AND NOT pg_has_role(
    coalesce(nullif(current_setting('role'), 'none'), session_user)::name, current_user, 'MEMBER') THEN
    NEW."_shadow:site_id" := OLD."_shadow:site_id";
  END IF;
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."site_id"), ROW(OLD."site_id"))
    OR OLD."_shadow:site_id" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:site_id"), ROW(OLD."_shadow:site_id"))
    OR NEW."_shadow:site_id" IS NULL AND record_image_ne(ROW(NEW."number", NEW."day"), ROW(OLD."number", OLD."day")) THEN
    BEGIN
      NEW."_shadow:site_id" := "public"."_shadow:visits.site_id:old"(NEW."site_id");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:site_id" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:visits.site_id"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:visits.site_id" BEFORE INSERT OR UPDATE ON "public"."visits"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:visits.site_id"();

ALTER TABLE "public"."visits" ENABLE ALWAYS TRIGGER "~_shadow:visits.site_id";

/* change type of sites.id from bigint to integer. The shadow holds each value as integer, and the trigger keeps it in step. */
ALTER TABLE "public"."sites" ADD COLUMN "_shadow:id" INTEGER;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:id', id, reader)
    FROM (SELECT '"public"."sites"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."sites"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:sites.id:old"("id" BIGINT) RETURNS INTEGER
  LANGUAGE plpgsql STRICT SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
BEGIN
  IF "id"::INTEGER::numeric <> "id"::numeric THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
  RETURN "id"::INTEGER;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'sites.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:sites.id:old" TO PUBLIC;

CREATE OR REPLACE FUNCTION "public"."_shadow:sites.id"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW."_shadow:id"), ROW(OLD."_shadow:id")) AND NOT pg_has_role(
    coalesce(nullif(current_setting('role'), 'none'), session_user)::name, current_user, 'MEMBER') THEN
    NEW."_shadow:id" := OLD."_shadow:id";
  END IF;
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."id"), ROW(OLD."id"))
    OR OLD."_shadow:id" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:id"), ROW(OLD."_shadow:id"))
    OR NEW."_shadow:id" IS NULL AND record_image_ne(ROW(NEW."id"), ROW(OLD."id")) THEN
    BEGIN
      NEW."_shadow:id" := "public"."_shadow:sites.id:old"(NEW."id");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:id" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:sites.id"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:sites.id" BEFORE INSERT OR UPDATE ON "public"."sites"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:sites.id"();

ALTER TABLE "public"."sites" ENABLE ALWAYS TRIGGER "~_shadow:sites.id";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "constraint public.visits.counted",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;

/* Where row security is forced, a policy lets the validations see every row. */
DO /* framework:helper */ $body$
DECLARE
  hidden record;
BEGIN
  FOR hidden IN SELECT DISTINCT c.oid::regclass AS name, relowner
    FROM unnest(ARRAY['"public"."visits"', '"public"."sites"']::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true
      JOIN pg_class AS c ON c.oid = coalesce(relid, id) WHERE row_security_active(c.oid)
  LOOP
    IF EXISTS (SELECT FROM pg_policy, unnest(polroles) AS who
      WHERE polrelid = hidden.name AND NOT polpermissive AND polcmd IN ('r', '*')
        AND CASE who WHEN 0 THEN true ELSE pg_has_role(who, 'USAGE') END) THEN
      RAISE insufficient_privilege USING HINT = 'Migrate as a role with BYPASSRLS.',
        MESSAGE = format('a restrictive policy hides rows of %s that have to be checked', hidden.name);
    END IF;
    CREATE OR REPLACE FUNCTION "public"."_shadow::all_rows"(oid) RETURNS boolean IMMUTABLE LANGUAGE sql SET search_path = ''
      AS $$SELECT current_setting('framework.validating', true) = 'on' IS TRUE AND pg_has_role(session_user, $1, 'MEMBER')$$;
    GRANT EXECUTE ON FUNCTION "public"."_shadow::all_rows" TO PUBLIC;
    EXECUTE format('CREATE POLICY %I ON %s FOR SELECT TO %s USING (%s(%L))', '_shadow::all_rows',
      hidden.name, hidden.relowner::regrole, '"public"."_shadow::all_rows"', hidden.relowner);
  END LOOP;
END
$body$;

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."visits"
SET "_shadow:number" = "public"."_shadow:visits.number:old"("number"),
  "_shadow:site_id" = "public"."_shadow:visits.site_id:old"("site_id")
WHERE "_shadow:number" IS NULL
  OR "_shadow:site_id" IS NULL AND "site_id" IS NOT NULL;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."sites"
SET "_shadow:id" = "public"."_shadow:sites.id:old"("id")
WHERE "_shadow:id" IS NULL;
-- 005_change_type_of_visits_number_from_integer_to_bigint
BEGIN;

/* Every value of visits.number has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."visits"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."visits" WHERE "number" IS NOT NULL AND ("number"::INTEGER::numeric <> "number"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'visits.number holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* Every value of visits.site_id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."visits"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."visits" WHERE "site_id" IS NOT NULL AND ("site_id"::INTEGER::numeric <> "site_id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'visits.site_id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* Every value of sites.id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."sites"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."sites" WHERE "id" IS NOT NULL AND ("id"::INTEGER::numeric <> "id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'sites.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  IF EXISTS (SELECT FROM "public"."sites_id_seq" WHERE last_value NOT BETWEEN -2147483648 AND 2147483647) THEN
    RAISE data_exception USING MESSAGE = 'the sequence sites_id_seq has counted past what integer can hold',
      HINT = 'Set it back with setval first.';
  END IF;
END
$body$;

COMMIT;

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."visits"
SET "_shadow:number" = "public"."_shadow:visits.number:old"("number")
WHERE NOT ("_shadow:number" IS NOT DISTINCT FROM "public"."_shadow:visits.number:old"("number"));

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."visits"
SET "_shadow:site_id" = "public"."_shadow:visits.site_id:old"("site_id")
WHERE NOT ("_shadow:site_id" IS NOT DISTINCT FROM "public"."_shadow:visits.site_id:old"("site_id"));

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."sites"
SET "_shadow:id" = "public"."_shadow:sites.id:old"("id")
WHERE NOT ("_shadow:id" IS NOT DISTINCT FROM "public"."_shadow:sites.id:old"("id"));

BEGIN;

LOCK /* framework:brief */ TABLE "public"."visits" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:number" IS NOT NULL
  AND "_shadow:number" IS NOT DISTINCT FROM "public"."_shadow:visits.number:old"("number")
  AND "_shadow:site_id" IS NOT DISTINCT FROM "public"."_shadow:visits.site_id:old"("site_id")) NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."sites" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:id" IS NOT NULL
  AND "_shadow:id" IS NOT DISTINCT FROM "public"."_shadow:sites.id:old"("id")) NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."visits" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits" ADD CONSTRAINT "_shadow:counted" CHECK ("_shadow:number" > 0) NOT VALID;

COMMIT;

ALTER TABLE "public"."visits" VALIDATE CONSTRAINT "_shadow::in_step";

ALTER TABLE "public"."sites" VALIDATE CONSTRAINT "_shadow::in_step";

ALTER TABLE "public"."visits" VALIDATE CONSTRAINT "_shadow:counted";

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:recent_visits_all_pkey" ON "public"."recent_visits_all" ("_shadow:number", "day");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:visits_old_pkey" ON "public"."visits_old" ("_shadow:number", "day");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:recent_visits_all_site_id_idx" ON "public"."recent_visits_all" ("_shadow:site_id");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:visits_old_site_id_idx" ON "public"."visits_old" ("_shadow:site_id");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:recent_visits_all_number_idx" ON "public"."recent_visits_all" ("_shadow:number" DESC);

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:sites_pkey" ON "public"."sites" ("_shadow:id");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "constraint public.visits.counted",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ],
  "undo": true
}$body$,
  '{index,key}');

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites", "public"."recent_visits_all" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."recent_visits_all" ADD CONSTRAINT "_shadow:visits_site_id_fkey" FOREIGN KEY ("_shadow:site_id") REFERENCES "public"."sites" ("_shadow:id") NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites", "public"."visits_old" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits_old" ADD CONSTRAINT "_shadow:visits_site_id_fkey" FOREIGN KEY ("_shadow:site_id") REFERENCES "public"."sites" ("_shadow:id") NOT VALID;

COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."recent_visits_all" VALIDATE CONSTRAINT "_shadow:visits_site_id_fkey";
COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."visits_old" VALIDATE CONSTRAINT "_shadow:visits_site_id_fkey";
COMMIT;

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "constraint public.visits.counted",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ],
  "undo": true
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."visits";

ANALYZE "public"."sites";

BEGIN;

/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "constraint public.visits.counted",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."visits", "public"."sites", "public"."recent_visits" IN ACCESS EXCLUSIVE MODE;

/* What was made by hand on the old columns makes way, and comes back at the end. */
DO /* framework:helper */ $body$
BEGIN
  PERFORM "public"."_shadow:take down"(current_setting('framework.surroundings')::jsonb);
END
$body$;

/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "visits_pkey" ON "public"."visits"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."visits"') AND conname = 'visits_pkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."visits_pkey"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."visits_pkey"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."visits" CLUSTER ON "visits_pkey"' END]) AS command
    WHERE c.oid = to_regclass('"public"."visits_pkey"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "visits_site_id_fkey" ON "public"."visits"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."visits"') AND conname = 'visits_site_id_fkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "counted" ON "public"."visits"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."visits"') AND conname = 'counted' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."idx_visits_site_id"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_visits_site_id"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."visits" CLUSTER ON "idx_visits_site_id"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_visits_site_id"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."idx_recent_visits_number"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_recent_visits_number"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."recent_visits" CLUSTER ON "idx_recent_visits_number"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_recent_visits_number"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "sites_pkey" ON "public"."sites"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."sites"') AND conname = 'sites_pkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."sites_pkey"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."sites_pkey"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."sites" CLUSTER ON "sites_pkey"' END]) AS command
    WHERE c.oid = to_regclass('"public"."sites_pkey"') AND command IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

/* A key that goes may be the replica identity, which a published table cannot do without. */
DO /* framework:helper */ $body$
DECLARE
  part record;
  commands text[] := '{}';
BEGIN
  FOR part IN SELECT c.oid::regclass AS name, new_name,
      CASE relreplident WHEN 'i' THEN if_chosen ELSE if_primary END AS identity,
      EXISTS (SELECT FROM pg_publication_tables JOIN pg_publication USING (pubname)
        WHERE (pubupdate OR pubdelete) AND tablename = c.relname
          AND schemaname = (SELECT nspname FROM pg_namespace WHERE oid = c.relnamespace)) AS is_published
    FROM (VALUES ('"public"."visits_pkey"', '"public"."visits"', 'USING INDEX "visits_pkey"', 'DEFAULT'),
      ('"public"."sites_pkey"', '"public"."sites"', 'USING INDEX "sites_pkey"', 'DEFAULT')) AS key (old, new_name, if_chosen, if_primary),
      pg_index JOIN pg_class AS c ON c.oid = indrelid
    WHERE indexrelid = to_regclass(old) AND indexrelid = pg_get_replica_identity_index(c.oid)
  LOOP
    IF part.is_published AND part.identity IS NULL THEN
      RAISE dependent_objects_still_exist USING
        MESSAGE = format('%s is published, and would lose its replica identity', part.name),
        HINT = 'Give it another first, with ALTER TABLE and REPLICA IDENTITY.';
    ELSIF part.is_published THEN
      EXECUTE format('ALTER TABLE %s REPLICA IDENTITY FULL', part.name);
    END IF;
    commands := commands || format('ALTER TABLE %s REPLICA IDENTITY %s', part.new_name,
      coalesce(part.identity, 'DEFAULT'));
  END LOOP;
  PERFORM set_config('framework.replica_identity', commands::text, true);
END
$body$;

ALTER TABLE "public"."visits" DROP CONSTRAINT IF EXISTS "visits_site_id_fkey";

ALTER TABLE "public"."visits" DROP CONSTRAINT IF EXISTS "visits_pkey";

ALTER TABLE "public"."visits" DROP CONSTRAINT IF EXISTS "counted";

ALTER TABLE "public"."sites" DROP CONSTRAINT IF EXISTS "sites_pkey";

DROP INDEX IF EXISTS "public"."idx_visits_site_id";

DROP INDEX IF EXISTS "public"."idx_recent_visits_number";

/* The checks below have to see every row, also where row security is forced. */
DO /* framework:helper */ $body$
DECLARE
  first text;
  later text;
  commands text[] := '{}';
BEGIN
  FOR first, later IN
    SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', id),
      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', id)
    FROM unnest(ARRAY['"public"."visits"', '"public"."sites"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

/* change type of visits.number from bigint to integer: the column and its shadow exchange their names. */
ALTER TABLE "public"."visits" RENAME COLUMN "number" TO "_shadow:number:swap";
ALTER TABLE "public"."visits" RENAME COLUMN "_shadow:number" TO "number";
ALTER TABLE "public"."visits" RENAME COLUMN "_shadow:number:swap" TO "_shadow:number";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'number';
  shadow name := '_shadow:number';
  tables regclass[] := ARRAY(SELECT '"public"."visits"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."visits"'));
  command text;
BEGIN
  FOR command IN SELECT unnest(ARRAY[
      format('COMMENT ON COLUMN %s.%I IS %L', id, kept, col_description(id, attnum)),
      format('ALTER TABLE ONLY %s ALTER %I SET STATISTICS ', id, kept) || nullif(attstattarget, -1),
      format('ALTER TABLE ONLY %s ALTER %I SET (', id, kept) || array_to_string(attoptions, ', ') || ')'
    ] || ARRAY(SELECT format('REVOKE ALL (%I) ON %s FROM %I CASCADE', kept, id,
        coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public'))
      FROM pg_attribute, aclexplode(attacl) WHERE attrelid = id AND attname = kept)
    || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s; REVOKE ALL (%I) ON %3$s FROM %4$s CASCADE',
        privilege_type, kept, id, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END, shadow) FROM aclexplode(attacl)))
    FROM unnest(tables) AS id JOIN pg_attribute ON attrelid = id AND attname = shadow
    UNION ALL SELECT format('ALTER TABLE %s RENAME %I TO %I', indexrelid::regclass, shadow, kept)
    FROM pg_index JOIN pg_attribute ON attrelid = indexrelid AND attname = shadow
    WHERE indrelid = ANY (tables) AND indkey[attnum - 1] = (SELECT attnum FROM pg_attribute
      WHERE attrelid = indrelid AND attname = kept)
  LOOP
    IF command IS NOT NULL THEN EXECUTE command; END IF;
  END LOOP;
END
$body$;

ALTER TABLE "public"."visits" ALTER COLUMN "_shadow:number" DROP DEFAULT, ALTER COLUMN "_shadow:number" DROP NOT NULL;

DO /* framework:helper */ $body$
DECLARE
  part regclass;
BEGIN
  FOR part IN SELECT relid FROM pg_partition_tree('"public"."visits"') WHERE level > 0 ORDER BY level LOOP
    EXECUTE format('ALTER TABLE %s ALTER %I DROP NOT NULL', part, '_shadow:number');
  END LOOP;
END
$body$;

ALTER TABLE "public"."visits" ALTER COLUMN "number" SET NOT NULL;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['number'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:number', id, reader)
    FROM (SELECT '"public"."visits"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."visits"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

/* From here on the trigger keeps the other column in step, for the way back. */
CREATE OR REPLACE FUNCTION "public"."_shadow:visits.number"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:number" := NEW."number"::BIGINT;
  RETURN NEW;
END
$body$;

/* change type of visits.site_id from bigint to integer: the column and its shadow exchange their names. */
ALTER TABLE "public"."visits" RENAME COLUMN "site_id" TO "_shadow:site_id:swap";
ALTER TABLE "public"."visits" RENAME COLUMN "_shadow:site_id" TO "site_id";
ALTER TABLE "public"."visits" RENAME COLUMN "_shadow:site_id:swap" TO "_shadow:site_id";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'site_id';
  shadow name := '_shadow:site_id';
  tables regclass[] := ARRAY(SELECT '"public"."visits"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."visits"'));
  command text;
BEGIN
  FOR command IN SELECT unnest(ARRAY[
      format('COMMENT ON COLUMN %s.%I IS %L', id, kept, col_description(id, attnum)),
      format('ALTER TABLE ONLY %s ALTER %I SET STATISTICS ', id, kept) || nullif(attstattarget, -1),
      format('ALTER TABLE ONLY %s ALTER %I SET (', id, kept) || array_to_string(attoptions, ', ') || ')'
    ] || ARRAY(SELECT format('REVOKE ALL (%I) ON %s FROM %I CASCADE', kept, id,
        coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public'))
      FROM pg_attribute, aclexplode(attacl) WHERE attrelid = id AND attname = kept)
    || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s; REVOKE ALL (%I) ON %3$s FROM %4$s CASCADE',
        privilege_type, kept, id, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END, shadow) FROM aclexplode(attacl)))
    FROM unnest(tables) AS id JOIN pg_attribute ON attrelid = id AND attname = shadow
    UNION ALL SELECT format('ALTER TABLE %s RENAME %I TO %I', indexrelid::regclass, shadow, kept)
    FROM pg_index JOIN pg_attribute ON attrelid = indexrelid AND attname = shadow
    WHERE indrelid = ANY (tables) AND indkey[attnum - 1] = (SELECT attnum FROM pg_attribute
      WHERE attrelid = indrelid AND attname = kept)
  LOOP
    IF command IS NOT NULL THEN EXECUTE command; END IF;
  END LOOP;
END
$body$;

ALTER TABLE "public"."visits" ALTER COLUMN "_shadow:site_id" DROP DEFAULT, ALTER COLUMN "_shadow:site_id" DROP NOT NULL;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['site_id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:site_id', id, reader)
    FROM (SELECT '"public"."visits"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."visits"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

/* From here on the trigger keeps the other column in step, for the way back. */
CREATE OR REPLACE FUNCTION "public"."_shadow:visits.site_id"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:site_id" := NEW."site_id"::BIGINT;
  RETURN NEW;
END
$body$;

/* change type of sites.id from bigint to integer: the column and its shadow exchange their names. */
ALTER TABLE "public"."sites" RENAME COLUMN "id" TO "_shadow:id:swap";
ALTER TABLE "public"."sites" RENAME COLUMN "_shadow:id" TO "id";
ALTER TABLE "public"."sites" RENAME COLUMN "_shadow:id:swap" TO "_shadow:id";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'id';
  shadow name := '_shadow:id';
  tables regclass[] := ARRAY(SELECT '"public"."sites"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."sites"'));
  command text;
BEGIN
  FOR command IN SELECT unnest(ARRAY[
      format('COMMENT ON COLUMN %s.%I IS %L', id, kept, col_description(id, attnum)),
      format('ALTER TABLE ONLY %s ALTER %I SET STATISTICS ', id, kept) || nullif(attstattarget, -1),
      format('ALTER TABLE ONLY %s ALTER %I SET (', id, kept) || array_to_string(attoptions, ', ') || ')'
    ] || ARRAY(SELECT format('REVOKE ALL (%I) ON %s FROM %I CASCADE', kept, id,
        coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public'))
      FROM pg_attribute, aclexplode(attacl) WHERE attrelid = id AND attname = kept)
    || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s; REVOKE ALL (%I) ON %3$s FROM %4$s CASCADE',
        privilege_type, kept, id, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END, shadow) FROM aclexplode(attacl)))
    FROM unnest(tables) AS id JOIN pg_attribute ON attrelid = id AND attname = shadow
    UNION ALL SELECT format('ALTER TABLE %s RENAME %I TO %I', indexrelid::regclass, shadow, kept)
    FROM pg_index JOIN pg_attribute ON attrelid = indexrelid AND attname = shadow
    WHERE indrelid = ANY (tables) AND indkey[attnum - 1] = (SELECT attnum FROM pg_attribute
      WHERE attrelid = indrelid AND attname = kept)
  LOOP
    IF command IS NOT NULL THEN EXECUTE command; END IF;
  END LOOP;
END
$body$;

ALTER TABLE "public"."sites" ALTER COLUMN "_shadow:id" DROP DEFAULT, ALTER COLUMN "_shadow:id" DROP NOT NULL;

ALTER TABLE "public"."sites" ALTER COLUMN "id" SET NOT NULL;

ALTER SEQUENCE "public"."sites_id_seq" AS INTEGER OWNED BY "public"."sites"."id";

ALTER TABLE "public"."sites" ALTER COLUMN "id" SET DEFAULT nextval('"public"."sites_id_seq"');

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:id', id, reader)
    FROM (SELECT '"public"."sites"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."sites"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

/* From here on the trigger keeps the other column in step, for the way back. */
CREATE OR REPLACE FUNCTION "public"."_shadow:sites.id"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:id" := NEW."id"::BIGINT;
  RETURN NEW;
END
$body$;

ALTER TABLE "public"."visits" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER TABLE "public"."sites" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER INDEX "public"."_shadow:recent_visits_all_pkey" RENAME TO "recent_visits_all_pkey";

ALTER TABLE "public"."recent_visits_all" ADD CONSTRAINT "recent_visits_all_pkey" PRIMARY KEY USING INDEX "recent_visits_all_pkey";

ALTER TABLE ONLY "public"."recent_visits" ADD CONSTRAINT "recent_visits_pkey" PRIMARY KEY ("number", "day");

ALTER INDEX "public"."recent_visits_pkey" ATTACH PARTITION "public"."recent_visits_all_pkey";

ALTER INDEX "public"."_shadow:visits_old_pkey" RENAME TO "visits_old_pkey";

ALTER TABLE "public"."visits_old" ADD CONSTRAINT "visits_old_pkey" PRIMARY KEY USING INDEX "visits_old_pkey";

ALTER TABLE ONLY "public"."visits" ADD CONSTRAINT "visits_pkey" PRIMARY KEY ("number", "day");

ALTER INDEX "public"."visits_pkey" ATTACH PARTITION "public"."recent_visits_pkey";

ALTER INDEX "public"."visits_pkey" ATTACH PARTITION "public"."visits_old_pkey";

ALTER TABLE "public"."visits" RENAME CONSTRAINT "_shadow:counted" TO "counted";

ALTER INDEX "public"."_shadow:sites_pkey" RENAME TO "sites_pkey";

ALTER TABLE "public"."sites" ADD CONSTRAINT "sites_pkey" PRIMARY KEY USING INDEX "sites_pkey";

ALTER INDEX "public"."_shadow:recent_visits_all_site_id_idx" RENAME TO "recent_visits_all_site_id_idx";

CREATE INDEX "recent_visits_site_id_idx" ON ONLY "public"."recent_visits" ("site_id");

ALTER INDEX "public"."recent_visits_site_id_idx" ATTACH PARTITION "public"."recent_visits_all_site_id_idx";

ALTER INDEX "public"."_shadow:visits_old_site_id_idx" RENAME TO "visits_old_site_id_idx";

CREATE INDEX "idx_visits_site_id" ON ONLY "public"."visits" ("site_id");

ALTER INDEX "public"."idx_visits_site_id" ATTACH PARTITION "public"."recent_visits_site_id_idx";

ALTER INDEX "public"."idx_visits_site_id" ATTACH PARTITION "public"."visits_old_site_id_idx";

ALTER INDEX "public"."_shadow:recent_visits_all_number_idx" RENAME TO "recent_visits_all_number_idx";

CREATE INDEX "idx_recent_visits_number" ON ONLY "public"."recent_visits" ("number" DESC);

ALTER INDEX "public"."idx_recent_visits_number" ATTACH PARTITION "public"."recent_visits_all_number_idx";

ALTER TABLE "public"."recent_visits_all" RENAME CONSTRAINT "_shadow:visits_site_id_fkey" TO "visits_site_id_fkey";

ALTER TABLE "public"."recent_visits" ADD CONSTRAINT "visits_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "public"."sites" ("id");

ALTER TABLE "public"."visits_old" RENAME CONSTRAINT "_shadow:visits_site_id_fkey" TO "visits_site_id_fkey";

ALTER TABLE "public"."visits" ADD CONSTRAINT "visits_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "public"."sites" ("id");

/* What was made again gets back what it had. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.attachments', true), '')::text[]) LOOP
    BEGIN
      EXECUTE command;
    EXCEPTION WHEN undefined_column OR undefined_table THEN
      IF command LIKE 'CREATE%' THEN RAISE undefined_column USING
        MESSAGE = 'cannot restore: ' || command, DETAIL = SQLERRM,
        HINT = 'Drop it first, and make it again afterwards.'; END IF;
      RAISE WARNING 'not restored: %', command;
    END;
  END LOOP;
END
$body$;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.replica_identity', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  PERFORM "public"."_shadow:put back"();
END
$body$;

COMMIT;

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."visits"
SET "_shadow:number" = "number"::BIGINT
WHERE NOT ("_shadow:number" IS NOT DISTINCT FROM "number"::BIGINT);

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."visits"
SET "_shadow:site_id" = "site_id"::BIGINT
WHERE NOT ("_shadow:site_id" IS NOT DISTINCT FROM "site_id"::BIGINT);

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."sites"
SET "_shadow:id" = "id"::BIGINT
WHERE NOT ("_shadow:id" IS NOT DISTINCT FROM "id"::BIGINT);

BEGIN;

LOCK /* framework:brief */ TABLE "public"."visits" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:number" IS NOT NULL
  AND "_shadow:number" IS NOT DISTINCT FROM "number"::BIGINT
  AND "_shadow:site_id" IS NOT DISTINCT FROM "site_id"::BIGINT) NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."sites" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:id" IS NOT NULL
  AND "_shadow:id" IS NOT DISTINCT FROM "id"::BIGINT) NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."visits" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits" ADD CONSTRAINT "_shadow:counted" CHECK ("_shadow:number" > 0) NOT VALID;

COMMIT;

ALTER TABLE "public"."visits" VALIDATE CONSTRAINT "_shadow::in_step";

ALTER TABLE "public"."sites" VALIDATE CONSTRAINT "_shadow::in_step";

ALTER TABLE "public"."visits" VALIDATE CONSTRAINT "_shadow:counted";

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:recent_visits_all_pkey" ON "public"."recent_visits_all" ("_shadow:number", "day");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:visits_old_pkey" ON "public"."visits_old" ("_shadow:number", "day");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:recent_visits_all_site_id_idx" ON "public"."recent_visits_all" ("_shadow:site_id");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:visits_old_site_id_idx" ON "public"."visits_old" ("_shadow:site_id");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:recent_visits_all_number_idx" ON "public"."recent_visits_all" ("_shadow:number" DESC);

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:sites_pkey" ON "public"."sites" ("_shadow:id");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.counted",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ]
}$body$,
  '{index,key}');

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites", "public"."recent_visits_all" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."recent_visits_all" ADD CONSTRAINT "_shadow:visits_site_id_fkey" FOREIGN KEY ("_shadow:site_id") REFERENCES "public"."sites" ("_shadow:id") NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites", "public"."visits_old" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits_old" ADD CONSTRAINT "_shadow:visits_site_id_fkey" FOREIGN KEY ("_shadow:site_id") REFERENCES "public"."sites" ("_shadow:id") NOT VALID;

COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."recent_visits_all" VALIDATE CONSTRAINT "_shadow:visits_site_id_fkey";
COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."visits_old" VALIDATE CONSTRAINT "_shadow:visits_site_id_fkey";
COMMIT;

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.counted",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."visits";

ANALYZE "public"."sites";
-- 004_change_type_of_visits_number_from_integer_to_bigint_build_shadows
/* Drops the twins of what was made by hand, but for indexes. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.counted",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ]
}$body$;
  command text;
BEGIN
  FOR command IN SELECT removal FROM "public"."_shadow:twins"(plan) WHERE NOT is_index LOOP
    PERFORM "public"."_shadow:lock"(plan);
    EXECUTE command;
  END LOOP;
END
$body1$;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites", "public"."recent_visits_all" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."recent_visits_all" DROP CONSTRAINT IF EXISTS "_shadow:visits_site_id_fkey";

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites", "public"."visits_old" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits_old" DROP CONSTRAINT IF EXISTS "_shadow:visits_site_id_fkey";

COMMIT;

SELECT /* framework:execute */ regexp_replace(removal, 'INDEX', 'INDEX CONCURRENTLY')
FROM "public"."_shadow:twins"($body${
  "columns": [
    {"table":"\"public\".\"visits\"","column":"number","shadow":"_shadow:number"},
    {"table":"\"public\".\"visits\"","column":"site_id","shadow":"_shadow:site_id"},
    {"table":"\"public\".\"sites\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "not null public.visits.number",
    "table public.recent_visits",
    "table public.recent_visits_all",
    "table public.visits_old",
    "default public.sites.id",
    "not null public.sites.id",
    "sequence public.sites_id_seq",
    "constraint public.visits.counted",
    "constraint public.visits.visits_pkey",
    "constraint public.visits.visits_site_id_fkey",
    "index public.idx_visits_site_id",
    "index public.idx_recent_visits_number",
    "constraint public.sites.sites_pkey"
  ]
}$body$)
WHERE is_index;

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:recent_visits_all_pkey";

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:visits_old_pkey";

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:recent_visits_all_site_id_idx";

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:visits_old_site_id_idx";

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:recent_visits_all_number_idx";

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:sites_pkey";

BEGIN;

LOCK /* framework:brief */ TABLE "public"."visits" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sites" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."sites" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."visits" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."visits" DROP CONSTRAINT IF EXISTS "_shadow:counted";

COMMIT;
-- 003_change_type_of_visits_number_from_integer_to_bigint_copy
/* No table changes. */
-- 002_change_type_of_visits_number_from_integer_to_bigint_add_shadows
LOCK /* framework:brief */ TABLE "public"."visits", "public"."sites" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:visits.number" ON "public"."visits";

DROP FUNCTION IF EXISTS "public"."_shadow:visits.number"();

ALTER TABLE "public"."visits" DROP COLUMN IF EXISTS "_shadow:number";

DROP FUNCTION IF EXISTS "public"."_shadow:visits.number:old";

DROP TRIGGER IF EXISTS "~_shadow:visits.site_id" ON "public"."visits";

DROP FUNCTION IF EXISTS "public"."_shadow:visits.site_id"();

ALTER TABLE "public"."visits" DROP COLUMN IF EXISTS "_shadow:site_id";

DROP FUNCTION IF EXISTS "public"."_shadow:visits.site_id:old";

DROP TRIGGER IF EXISTS "~_shadow:sites.id" ON "public"."sites";

DROP FUNCTION IF EXISTS "public"."_shadow:sites.id"();

ALTER TABLE "public"."sites" DROP COLUMN IF EXISTS "_shadow:id";

DROP FUNCTION IF EXISTS "public"."_shadow:sites.id:old";

DROP FUNCTION IF EXISTS "public"."_shadow:columns",
  "public"."_shadow:definition",
  "public"."_shadow:dependents",
  "public"."_shadow:attachments",
  "public"."_shadow:removal",
  "public"."_shadow:relations",
  "public"."_shadow:lock",
  "public"."_shadow:check",
  "public"."_shadow:exchange",
  "public"."_shadow:twins",
  "public"."_shadow:build",
  "public"."_shadow:prepare",
  "public"."_shadow:take down",
  "public"."_shadow:put back",
  "public"."_shadow:try",
  "public"."_shadow:check routines";

DO /* framework:helper */ $body$
BEGIN
  SET LOCAL client_min_messages = warning;
  DROP FUNCTION IF EXISTS "public"."_shadow::all_rows" CASCADE;
END
$body$;

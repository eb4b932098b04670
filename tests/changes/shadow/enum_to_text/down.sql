-- 006_change_type_of_tasks_state_from_state_to_text_drop_shadows
BEGIN;

CREATE TYPE "public"."state" AS ENUM ('open', 'done');

/* Every value of tasks.state has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."tasks"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."tasks" WHERE "state" IS NOT NULL AND ("state"::text::"public"."state"::text <> "state")) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'tasks.state holds a value that state cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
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
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

/* change type of tasks.state from text to state. The shadow holds each value as state, and the trigger keeps it in step. */
ALTER TABLE "public"."tasks" ADD COLUMN "_shadow:state" "public"."state";

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['state'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:state', id, reader)
    FROM (SELECT '"public"."tasks"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tasks"')) AS t (id)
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

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state:old"("state" TEXT) RETURNS "public"."state"
  LANGUAGE plpgsql STRICT SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
BEGIN
  IF "state"::text::"public"."state"::text <> "state" THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
  RETURN "state"::text::"public"."state";
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'tasks.state holds a value that state cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:tasks.state:old" TO PUBLIC;

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW."_shadow:state"), ROW(OLD."_shadow:state")) AND NOT pg_has_role(
    coalesce(nullif(current_setting('role'), 'none'), session_user)::name, current_user, 'MEMBER') THEN
    NEW."_shadow:state" := OLD."_shadow:state";
  END IF;
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."state"), ROW(OLD."state"))
    OR OLD."_shadow:state" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:state"), ROW(OLD."_shadow:state"))
    OR NEW."_shadow:state" IS NULL AND record_image_ne(ROW(NEW."id"), ROW(OLD."id")) THEN
    BEGIN
      NEW."_shadow:state" := "public"."_shadow:tasks.state:old"(NEW."state");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:state" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:tasks.state"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:tasks.state" BEFORE INSERT OR UPDATE ON "public"."tasks"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:tasks.state"();

ALTER TABLE "public"."tasks" ENABLE ALWAYS TRIGGER "~_shadow:tasks.state";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tasks"
SET "_shadow:state" = "public"."_shadow:tasks.state:old"("state")
WHERE "_shadow:state" IS NULL AND "state" IS NOT NULL;
-- 005_change_type_of_tasks_state_from_state_to_text
BEGIN;

/* Every value of tasks.state has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."tasks"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."tasks" WHERE "state" IS NOT NULL AND ("state"::text::"public"."state"::text <> "state")) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'tasks.state holds a value that state cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

COMMIT;

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tasks"
SET "_shadow:state" = "public"."_shadow:tasks.state:old"("state")
WHERE NOT ("_shadow:state" IS NOT DISTINCT FROM "public"."_shadow:tasks.state:old"("state"));

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:state" IS NOT DISTINCT FROM "public"."_shadow:tasks.state:old"("state")) NOT VALID;

COMMIT;

ALTER TABLE "public"."tasks" VALIDATE CONSTRAINT "_shadow::in_step";

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ],
  "undo": true
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ],
  "undo": true
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."tasks";

BEGIN;

/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

/* What was made by hand on the old columns makes way, and comes back at the end. */
DO /* framework:helper */ $body$
BEGIN
  PERFORM "public"."_shadow:take down"(current_setting('framework.surroundings')::jsonb);
END
$body$;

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
    FROM unnest(ARRAY['"public"."tasks"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

/* change type of tasks.state from text to state: the column and its shadow exchange their names. */
ALTER TABLE "public"."tasks" RENAME COLUMN "state" TO "_shadow:state:swap";
ALTER TABLE "public"."tasks" RENAME COLUMN "_shadow:state" TO "state";
ALTER TABLE "public"."tasks" RENAME COLUMN "_shadow:state:swap" TO "_shadow:state";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'state';
  shadow name := '_shadow:state';
  tables regclass[] := ARRAY(SELECT '"public"."tasks"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tasks"'));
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

ALTER TABLE "public"."tasks" ALTER COLUMN "_shadow:state" DROP DEFAULT, ALTER COLUMN "_shadow:state" DROP NOT NULL;

ALTER TABLE "public"."tasks" ALTER COLUMN "state" SET DEFAULT 'open';

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['state'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:state', id, reader)
    FROM (SELECT '"public"."tasks"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tasks"')) AS t (id)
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
CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:state" := NEW."state"::text;
  RETURN NEW;
END
$body$;

ALTER TABLE "public"."tasks" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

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
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tasks"
SET "_shadow:state" = "state"::text
WHERE NOT ("_shadow:state" IS NOT DISTINCT FROM "state"::text);

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:state" IS NOT DISTINCT FROM "state"::text) NOT VALID;

COMMIT;

ALTER TABLE "public"."tasks" VALIDATE CONSTRAINT "_shadow::in_step";

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ]
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."tasks";
-- 004_change_type_of_tasks_state_from_state_to_text_build_shadows
/* Drops the twins of what was made by hand, but for indexes. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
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

SELECT /* framework:execute */ regexp_replace(removal, 'INDEX', 'INDEX CONCURRENTLY')
FROM "public"."_shadow:twins"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state"
  ]
}$body$)
WHERE is_index;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

COMMIT;
-- 003_change_type_of_tasks_state_from_state_to_text_copy
/* No table changes. */
-- 002_change_type_of_tasks_state_from_state_to_text_add_shadows
LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:tasks.state" ON "public"."tasks";

DROP FUNCTION IF EXISTS "public"."_shadow:tasks.state"();

ALTER TABLE "public"."tasks" DROP COLUMN IF EXISTS "_shadow:state";

DROP FUNCTION IF EXISTS "public"."_shadow:tasks.state:old";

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

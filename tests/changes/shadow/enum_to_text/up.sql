-- 002_change_type_of_tasks_state_from_state_to_text_add_shadows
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
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

/* change type of tasks.state from state to text. The shadow holds each value as text, and the trigger keeps it in step. */
ALTER TABLE "public"."tasks" ADD COLUMN "_shadow:state" TEXT;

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

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:state" := NEW."state"::text;
  RETURN NEW;
END
$body$;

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
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;
-- 003_change_type_of_tasks_state_from_state_to_text_copy
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tasks"
SET "_shadow:state" = "state"::text
WHERE "_shadow:state" IS NULL AND "state" IS NOT NULL;
-- 004_change_type_of_tasks_state_from_state_to_text_build_shadows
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
-- 005_change_type_of_tasks_state_from_state_to_text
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
  ]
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

/* framework:data */

/* change type of tasks.state from state to text: the column and its shadow exchange their names. */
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

/* From here on the trigger keeps the other column in step, for the way back. */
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

ALTER TABLE "public"."tasks" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

DO /* framework:helper */ $body$
BEGIN
  PERFORM "public"."_shadow:put back"();
END
$body$;
-- 006_change_type_of_tasks_state_from_state_to_text_drop_shadows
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

/* framework:data */

/* [FRAMEWORK:DESTRUCTIVE] drop enum state. */
DROP TYPE IF EXISTS "public"."state";

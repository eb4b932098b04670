-- 007_change_type_of_tasks_state_from_varchar_255_to_state_drop_shadows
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
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state",
    "function public.tidy"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

/* change type of tasks.state from state to varchar(255). The shadow holds each value as varchar(255), and the trigger keeps it in step. */
ALTER TABLE "public"."tasks" ADD COLUMN "_shadow:state" VARCHAR(255);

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
      NEW."_shadow:state" := NEW."state"::text;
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

SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state:new"("state" VARCHAR(255)) RETURNS "public"."state"
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
DECLARE
  "_shadow:state" "public"."state" := (tidy(state)::"public"."state");
BEGIN
  RETURN "_shadow:state";
END
$body$;

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state",
    "function public.tidy"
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
    FROM unnest(ARRAY['"public"."tasks"']::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true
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

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tasks"
SET "_shadow:state" = "state"::text
WHERE "_shadow:state" IS NULL;
-- 006_change_type_of_tasks_state_from_varchar_255_to_state
BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF EXISTS (SELECT FROM "public"."tasks" WHERE NOT ("_shadow:state" IS NOT NULL OR "state" IS NULL)) THEN
    RAISE data_exception USING MESSAGE = 'tasks.state was written after its conversion, and nothing says how to convert it back: give its shadow column the old value where that is NULL';
  END IF;
END
$body$;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:state" IS NOT NULL
  AND ("_shadow:state" IS NOT NULL OR "state" IS NULL)) NOT VALID;

COMMIT;

ALTER TABLE "public"."tasks" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_tasks_state" ON "public"."tasks" ("_shadow:state");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state"}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state",
    "function public.tidy"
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
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state",
    "function public.tidy"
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
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state",
    "function public.tidy"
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

/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."idx_tasks_state"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_tasks_state"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."tasks" CLUSTER ON "idx_tasks_state"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_tasks_state"') AND command IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DROP INDEX IF EXISTS "public"."idx_tasks_state";

/* change type of tasks.state from state to varchar(255): the column and its shadow exchange their names. */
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

ALTER TABLE "public"."tasks" ALTER COLUMN "state" SET NOT NULL;

ALTER TABLE "public"."tasks" ALTER COLUMN "state" SET DEFAULT 'Open';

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

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state:new"("state" VARCHAR(255)) RETURNS "public"."state"
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
DECLARE
  "_shadow:state" "public"."state" := (tidy(state)::"public"."state");
BEGIN
  RETURN "_shadow:state";
END
$body$;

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
    NEW."_shadow:state" := "public"."_shadow:tasks.state:new"(NEW."state");
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:tasks.state"() FROM PUBLIC;

ALTER TABLE "public"."tasks" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER INDEX "public"."_shadow:idx_tasks_state" RENAME TO "idx_tasks_state";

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
BEGIN
  PERFORM "public"."_shadow:put back"();
END
$body$;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:state" IS NOT NULL) NOT VALID;

COMMIT;

ALTER TABLE "public"."tasks" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_tasks_state" ON "public"."tasks" ("_shadow:state");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."tasks";
-- 005_change_type_of_tasks_state_from_varchar_255_to_state_build_shadows
/* Drops the twins of what was made by hand, but for indexes. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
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
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$)
WHERE is_index;

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:idx_tasks_state";

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

COMMIT;
-- 004_change_type_of_tasks_state_from_varchar_255_to_state_copy
/* No table changes. */
-- 003_change_type_of_tasks_state_from_varchar_255_to_state_add_shadows
LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:tasks.state" ON "public"."tasks";

DROP FUNCTION IF EXISTS "public"."_shadow:tasks.state"();

ALTER TABLE "public"."tasks" DROP COLUMN IF EXISTS "_shadow:state";

DROP FUNCTION IF EXISTS "public"."_shadow:tasks.state:new";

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
-- 002_change_type_of_tasks_state_from_varchar_255_to_state_prepare
DROP FUNCTION IF EXISTS "public"."tidy"(text);

/* [FRAMEWORK:DESTRUCTIVE] drop enum state. */
DROP TYPE IF EXISTS "public"."state";

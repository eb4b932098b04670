-- 002_change_collation_of_sales_code_add_shadows
-- (the helpers)

/* The change starts here. It stops at what was made by hand and cannot be kept. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"sales\"","column":"code","shadow":"_shadow:code"}
  ],
  "views": [],
  "declared": [
    "constraint public.sales.sales_code_key",
    "index public.lower_code"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."sales" IN ACCESS EXCLUSIVE MODE;

/* change collation of sales.code. The shadow holds each value as varchar(255), and the trigger keeps it in step. */
ALTER TABLE "public"."sales" ADD COLUMN "_shadow:code" VARCHAR(255) COLLATE "C";

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['code'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:code', id, reader)
    FROM (SELECT '"public"."sales"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."sales"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:sales.code"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:code" := NEW."code";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:sales.code" BEFORE INSERT OR UPDATE ON "public"."sales"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:sales.code"();

ALTER TABLE "public"."sales" ENABLE ALWAYS TRIGGER "~_shadow:sales.code";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"sales\"","column":"code","shadow":"_shadow:code"}
  ],
  "views": [],
  "declared": [
    "constraint public.sales.sales_code_key",
    "index public.lower_code"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;
-- 003_change_collation_of_sales_code_copy
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."sales"
SET "_shadow:code" = "code"
WHERE "_shadow:code" IS NULL AND "code" IS NOT NULL;
-- 004_change_collation_of_sales_code_build_shadows
/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."sales"
SET "_shadow:code" = "code"
WHERE NOT (record_image_eq(ROW("_shadow:code"), ROW("code")));

BEGIN;

LOCK /* framework:brief */ TABLE "public"."sales" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."sales" ADD CONSTRAINT "_shadow::in_step" CHECK (
  record_image_eq(ROW("_shadow:code"), ROW("code"))) NOT VALID;

COMMIT;

ALTER TABLE "public"."sales" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:sales_code_key" ON "public"."sales" ("_shadow:code");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:lower_code" ON "public"."sales" (lower("_shadow:code"));

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"sales\"","column":"code","shadow":"_shadow:code"}
  ],
  "views": [],
  "declared": [
    "constraint public.sales.sales_code_key",
    "index public.lower_code"
  ]
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"sales\"","column":"code","shadow":"_shadow:code"}
  ],
  "views": [],
  "declared": [
    "constraint public.sales.sales_code_key",
    "index public.lower_code"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."sales";
-- 005_change_collation_of_sales_code
/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"sales\"","column":"code","shadow":"_shadow:code"}
  ],
  "views": [],
  "declared": [
    "constraint public.sales.sales_code_key",
    "index public.lower_code"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."sales" IN ACCESS EXCLUSIVE MODE;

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
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "sales_code_key" ON "public"."sales"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."sales"') AND conname = 'sales_code_key' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."sales_code_key"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."sales_code_key"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."sales" CLUSTER ON "sales_code_key"' END]) AS command
    WHERE c.oid = to_regclass('"public"."sales_code_key"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."lower_code"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."lower_code"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."sales" CLUSTER ON "lower_code"' END]) AS command
    WHERE c.oid = to_regclass('"public"."lower_code"') AND command IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

ALTER TABLE "public"."sales" DROP CONSTRAINT IF EXISTS "sales_code_key";

DROP INDEX IF EXISTS "public"."lower_code";

/* framework:data */

/* change collation of sales.code: the column and its shadow exchange their names. */
ALTER TABLE "public"."sales" RENAME COLUMN "code" TO "_shadow:code:swap";
ALTER TABLE "public"."sales" RENAME COLUMN "_shadow:code" TO "code";
ALTER TABLE "public"."sales" RENAME COLUMN "_shadow:code:swap" TO "_shadow:code";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'code';
  shadow name := '_shadow:code';
  tables regclass[] := ARRAY(SELECT '"public"."sales"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."sales"'));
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

ALTER TABLE "public"."sales" ALTER COLUMN "_shadow:code" DROP DEFAULT, ALTER COLUMN "_shadow:code" DROP NOT NULL;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['code'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:code', id, reader)
    FROM (SELECT '"public"."sales"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."sales"')) AS t (id)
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
CREATE OR REPLACE FUNCTION "public"."_shadow:sales.code"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:code" := NEW."code";
  RETURN NEW;
END
$body$;

ALTER TABLE "public"."sales" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER INDEX "public"."_shadow:sales_code_key" RENAME TO "sales_code_key";

ALTER TABLE "public"."sales" ADD CONSTRAINT "sales_code_key" UNIQUE USING INDEX "sales_code_key";

ALTER INDEX "public"."_shadow:lower_code" RENAME TO "lower_code";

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
-- 006_change_collation_of_sales_code_drop_shadows
LOCK /* framework:brief */ TABLE "public"."sales" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:sales.code" ON "public"."sales";

DROP FUNCTION IF EXISTS "public"."_shadow:sales.code"();

ALTER TABLE "public"."sales" DROP COLUMN IF EXISTS "_shadow:code";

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

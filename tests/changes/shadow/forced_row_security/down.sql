-- 006_change_type_of_notes_team_id_from_integer_to_bigint_drop_shadows
BEGIN;

/* Every value of notes.team_id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."notes"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."notes" WHERE "team_id" IS NOT NULL AND ("team_id"::INTEGER::numeric <> "team_id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'notes.team_id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* Every value of teams.id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."teams"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."teams" WHERE "id" IS NOT NULL AND ("id"::INTEGER::numeric <> "id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'teams.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  IF EXISTS (SELECT FROM "public"."teams_id_seq" WHERE last_value NOT BETWEEN -2147483648 AND 2147483647) THEN
    RAISE data_exception USING MESSAGE = 'the sequence teams_id_seq has counted past what integer can hold',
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
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."notes", "public"."teams" IN ACCESS EXCLUSIVE MODE;

/* change type of notes.team_id from bigint to integer. The shadow holds each value as integer, and the trigger keeps it in step. */
ALTER TABLE "public"."notes" ADD COLUMN "_shadow:team_id" INTEGER;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['team_id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:team_id', id, reader)
    FROM (SELECT '"public"."notes"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."notes"')) AS t (id)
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

CREATE OR REPLACE FUNCTION "public"."_shadow:notes.team_id:old"("team_id" BIGINT) RETURNS INTEGER
  LANGUAGE plpgsql STRICT SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
BEGIN
  IF "team_id"::INTEGER::numeric <> "team_id"::numeric THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
  RETURN "team_id"::INTEGER;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'notes.team_id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:notes.team_id:old" TO PUBLIC;

CREATE OR REPLACE FUNCTION "public"."_shadow:notes.team_id"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW."_shadow:team_id"), ROW(OLD."_shadow:team_id")) AND NOT pg_has_role(
    coalesce(nullif(current_setting('role'), 'none'), session_user)::name, current_user, 'MEMBER') THEN
    NEW."_shadow:team_id" := OLD."_shadow:team_id";
  END IF;
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."team_id"), ROW(OLD."team_id"))
    OR OLD."_shadow:team_id" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:team_id"), ROW(OLD."_shadow:team_id"))
    OR NEW."_shadow:team_id" IS NULL AND record_image_ne(ROW(NEW."id"), ROW(OLD."id")) THEN
    BEGIN
      NEW."_shadow:team_id" := "public"."_shadow:notes.team_id:old"(NEW."team_id");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:team_id" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:notes.team_id"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:notes.team_id" BEFORE INSERT OR UPDATE ON "public"."notes"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:notes.team_id"();

ALTER TABLE "public"."notes" ENABLE ALWAYS TRIGGER "~_shadow:notes.team_id";

/* change type of teams.id from bigint to integer. The shadow holds each value as integer, and the trigger keeps it in step. */
ALTER TABLE "public"."teams" ADD COLUMN "_shadow:id" INTEGER;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:id', id, reader)
    FROM (SELECT '"public"."teams"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."teams"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:teams.id:old"("id" BIGINT) RETURNS INTEGER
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
  RAISE data_exception USING MESSAGE = 'teams.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:teams.id:old" TO PUBLIC;

CREATE OR REPLACE FUNCTION "public"."_shadow:teams.id"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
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
      NEW."_shadow:id" := "public"."_shadow:teams.id:old"(NEW."id");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:id" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:teams.id"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:teams.id" BEFORE INSERT OR UPDATE ON "public"."teams"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:teams.id"();

ALTER TABLE "public"."teams" ENABLE ALWAYS TRIGGER "~_shadow:teams.id";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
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
    FROM unnest(ARRAY['"public"."notes"', '"public"."teams"']::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true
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

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."notes"
SET "_shadow:team_id" = "public"."_shadow:notes.team_id:old"("team_id")
WHERE "_shadow:team_id" IS NULL AND "team_id" IS NOT NULL;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."teams"
SET "_shadow:id" = "public"."_shadow:teams.id:old"("id")
WHERE "_shadow:id" IS NULL;
-- 005_change_type_of_notes_team_id_from_integer_to_bigint
BEGIN;

/* Every value of notes.team_id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."notes"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."notes" WHERE "team_id" IS NOT NULL AND ("team_id"::INTEGER::numeric <> "team_id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'notes.team_id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* Every value of teams.id has to fit. This keeps nobody waiting. */
DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF row_security_active('"public"."teams"') THEN RETURN; END IF;
  IF EXISTS (SELECT FROM "public"."teams" WHERE "id" IS NOT NULL AND ("id"::INTEGER::numeric <> "id"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'teams.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  IF EXISTS (SELECT FROM "public"."teams_id_seq" WHERE last_value NOT BETWEEN -2147483648 AND 2147483647) THEN
    RAISE data_exception USING MESSAGE = 'the sequence teams_id_seq has counted past what integer can hold',
      HINT = 'Set it back with setval first.';
  END IF;
END
$body$;

COMMIT;

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."notes"
SET "_shadow:team_id" = "public"."_shadow:notes.team_id:old"("team_id")
WHERE NOT ("_shadow:team_id" IS NOT DISTINCT FROM "public"."_shadow:notes.team_id:old"("team_id"));

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."teams"
SET "_shadow:id" = "public"."_shadow:teams.id:old"("id")
WHERE NOT ("_shadow:id" IS NOT DISTINCT FROM "public"."_shadow:teams.id:old"("id"));

BEGIN;

LOCK /* framework:brief */ TABLE "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:team_id" IS NOT DISTINCT FROM "public"."_shadow:notes.team_id:old"("team_id")) NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."teams" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."teams" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:id" IS NOT NULL
  AND "_shadow:id" IS NOT DISTINCT FROM "public"."_shadow:teams.id:old"("id")) NOT VALID;

COMMIT;

ALTER TABLE "public"."notes" VALIDATE CONSTRAINT "_shadow::in_step";

ALTER TABLE "public"."teams" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_notes_team_id" ON "public"."notes" ("_shadow:team_id");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:teams_pkey" ON "public"."teams" ("_shadow:id");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ],
  "undo": true
}$body$,
  '{index,key}');

BEGIN;

LOCK /* framework:brief */ TABLE "public"."teams", "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" ADD CONSTRAINT "_shadow:notes_team_id_fkey" FOREIGN KEY ("_shadow:team_id") REFERENCES "public"."teams" ("_shadow:id") ON DELETE SET NULL NOT VALID;

COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."notes" VALIDATE CONSTRAINT "_shadow:notes_team_id_fkey";
COMMIT;

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ],
  "undo": true
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."notes";

ANALYZE "public"."teams";

BEGIN;

/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ],
  "undo": true
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."notes", "public"."teams" IN ACCESS EXCLUSIVE MODE;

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
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "notes_team_id_fkey" ON "public"."notes"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."notes"') AND conname = 'notes_team_id_fkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."idx_notes_team_id"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_notes_team_id"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."notes" CLUSTER ON "idx_notes_team_id"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_notes_team_id"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "teams_pkey" ON "public"."teams"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."teams"') AND conname = 'teams_pkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."teams_pkey"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."teams_pkey"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."teams" CLUSTER ON "teams_pkey"' END]) AS command
    WHERE c.oid = to_regclass('"public"."teams_pkey"') AND command IS NOT NULL);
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
    FROM (VALUES ('"public"."teams_pkey"', '"public"."teams"', 'USING INDEX "teams_pkey"', 'DEFAULT')) AS key (old, new_name, if_chosen, if_primary),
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

ALTER TABLE "public"."notes" DROP CONSTRAINT IF EXISTS "notes_team_id_fkey";

ALTER TABLE "public"."teams" DROP CONSTRAINT IF EXISTS "teams_pkey";

DROP INDEX IF EXISTS "public"."idx_notes_team_id";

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
    FROM unnest(ARRAY['"public"."notes"', '"public"."teams"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

/* change type of notes.team_id from bigint to integer: the column and its shadow exchange their names. */
ALTER TABLE "public"."notes" RENAME COLUMN "team_id" TO "_shadow:team_id:swap";
ALTER TABLE "public"."notes" RENAME COLUMN "_shadow:team_id" TO "team_id";
ALTER TABLE "public"."notes" RENAME COLUMN "_shadow:team_id:swap" TO "_shadow:team_id";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'team_id';
  shadow name := '_shadow:team_id';
  tables regclass[] := ARRAY(SELECT '"public"."notes"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."notes"'));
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

ALTER TABLE "public"."notes" ALTER COLUMN "_shadow:team_id" DROP DEFAULT, ALTER COLUMN "_shadow:team_id" DROP NOT NULL;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['team_id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:team_id', id, reader)
    FROM (SELECT '"public"."notes"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."notes"')) AS t (id)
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
CREATE OR REPLACE FUNCTION "public"."_shadow:notes.team_id"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:team_id" := NEW."team_id"::BIGINT;
  RETURN NEW;
END
$body$;

/* change type of teams.id from bigint to integer: the column and its shadow exchange their names. */
ALTER TABLE "public"."teams" RENAME COLUMN "id" TO "_shadow:id:swap";
ALTER TABLE "public"."teams" RENAME COLUMN "_shadow:id" TO "id";
ALTER TABLE "public"."teams" RENAME COLUMN "_shadow:id:swap" TO "_shadow:id";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'id';
  shadow name := '_shadow:id';
  tables regclass[] := ARRAY(SELECT '"public"."teams"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."teams"'));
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

ALTER TABLE "public"."teams" ALTER COLUMN "_shadow:id" DROP DEFAULT, ALTER COLUMN "_shadow:id" DROP NOT NULL;

ALTER TABLE "public"."teams" ALTER COLUMN "id" SET NOT NULL;

ALTER SEQUENCE "public"."teams_id_seq" AS INTEGER OWNED BY "public"."teams"."id";

ALTER TABLE "public"."teams" ALTER COLUMN "id" SET DEFAULT nextval('"public"."teams_id_seq"');

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:id', id, reader)
    FROM (SELECT '"public"."teams"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."teams"')) AS t (id)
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
CREATE OR REPLACE FUNCTION "public"."_shadow:teams.id"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:id" := NEW."id"::BIGINT;
  RETURN NEW;
END
$body$;

ALTER TABLE "public"."notes" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER TABLE "public"."teams" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER INDEX "public"."_shadow:teams_pkey" RENAME TO "teams_pkey";

ALTER TABLE "public"."teams" ADD CONSTRAINT "teams_pkey" PRIMARY KEY USING INDEX "teams_pkey";

ALTER INDEX "public"."_shadow:idx_notes_team_id" RENAME TO "idx_notes_team_id";

ALTER TABLE "public"."notes" RENAME CONSTRAINT "_shadow:notes_team_id_fkey" TO "notes_team_id_fkey";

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
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."notes"
SET "_shadow:team_id" = "team_id"::BIGINT
WHERE NOT ("_shadow:team_id" IS NOT DISTINCT FROM "team_id"::BIGINT);

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."teams"
SET "_shadow:id" = "id"::BIGINT
WHERE NOT ("_shadow:id" IS NOT DISTINCT FROM "id"::BIGINT);

BEGIN;

LOCK /* framework:brief */ TABLE "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:team_id" IS NOT DISTINCT FROM "team_id"::BIGINT) NOT VALID;

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."teams" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."teams" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:id" IS NOT NULL
  AND "_shadow:id" IS NOT DISTINCT FROM "id"::BIGINT) NOT VALID;

COMMIT;

ALTER TABLE "public"."notes" VALIDATE CONSTRAINT "_shadow::in_step";

ALTER TABLE "public"."teams" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_notes_team_id" ON "public"."notes" ("_shadow:team_id");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:teams_pkey" ON "public"."teams" ("_shadow:id");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ]
}$body$,
  '{index,key}');

BEGIN;

LOCK /* framework:brief */ TABLE "public"."teams", "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" ADD CONSTRAINT "_shadow:notes_team_id_fkey" FOREIGN KEY ("_shadow:team_id") REFERENCES "public"."teams" ("_shadow:id") ON DELETE SET NULL NOT VALID;

COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."notes" VALIDATE CONSTRAINT "_shadow:notes_team_id_fkey";
COMMIT;

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."notes";

ANALYZE "public"."teams";
-- 004_change_type_of_notes_team_id_from_integer_to_bigint_build_shadows
/* Drops the twins of what was made by hand, but for indexes. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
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

LOCK /* framework:brief */ TABLE "public"."teams", "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" DROP CONSTRAINT IF EXISTS "_shadow:notes_team_id_fkey";

COMMIT;

SELECT /* framework:execute */ regexp_replace(removal, 'INDEX', 'INDEX CONCURRENTLY')
FROM "public"."_shadow:twins"($body${
  "columns": [
    {"table":"\"public\".\"notes\"","column":"team_id","shadow":"_shadow:team_id"},
    {"table":"\"public\".\"teams\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.teams.id",
    "not null public.teams.id",
    "sequence public.teams_id_seq",
    "constraint public.notes.notes_team_id_fkey",
    "index public.idx_notes_team_id",
    "constraint public.teams.teams_pkey"
  ]
}$body$)
WHERE is_index;

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:idx_notes_team_id";

DROP INDEX CONCURRENTLY IF EXISTS "public"."_shadow:teams_pkey";

BEGIN;

LOCK /* framework:brief */ TABLE "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."teams" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."teams" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

COMMIT;
-- 003_change_type_of_notes_team_id_from_integer_to_bigint_copy
/* No table changes. */
-- 002_change_type_of_notes_team_id_from_integer_to_bigint_add_shadows
LOCK /* framework:brief */ TABLE "public"."notes", "public"."teams" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:notes.team_id" ON "public"."notes";

DROP FUNCTION IF EXISTS "public"."_shadow:notes.team_id"();

ALTER TABLE "public"."notes" DROP COLUMN IF EXISTS "_shadow:team_id";

DROP FUNCTION IF EXISTS "public"."_shadow:notes.team_id:old";

DROP TRIGGER IF EXISTS "~_shadow:teams.id" ON "public"."teams";

DROP FUNCTION IF EXISTS "public"."_shadow:teams.id"();

ALTER TABLE "public"."teams" DROP COLUMN IF EXISTS "_shadow:id";

DROP FUNCTION IF EXISTS "public"."_shadow:teams.id:old";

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

-- 002_change_type_of_tickets_id_from_integer_to_bigint_add_shadows
-- (the helpers)

/* The change starts here. It stops at what was made by hand and cannot be kept. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tickets\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.tickets.id",
    "not null public.tickets.id",
    "sequence public.tickets_id_seq",
    "constraint public.tickets.tickets_pkey"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tickets" IN ACCESS EXCLUSIVE MODE;

/* change type of tickets.id from integer to bigint. The shadow holds each value as bigint, and the trigger keeps it in step. */
ALTER TABLE "public"."tickets" ADD COLUMN "_shadow:id" BIGINT;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:id', id, reader)
    FROM (SELECT '"public"."tickets"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tickets"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:tickets.id"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:id" := NEW."id"::BIGINT;
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:tickets.id" BEFORE INSERT OR UPDATE ON "public"."tickets"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:tickets.id"();

ALTER TABLE "public"."tickets" ENABLE ALWAYS TRIGGER "~_shadow:tickets.id";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tickets\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.tickets.id",
    "not null public.tickets.id",
    "sequence public.tickets_id_seq",
    "constraint public.tickets.tickets_pkey"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;
-- 003_change_type_of_tickets_id_from_integer_to_bigint_copy
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tickets"
SET "_shadow:id" = "id"::BIGINT
WHERE "_shadow:id" IS NULL;
-- 004_change_type_of_tickets_id_from_integer_to_bigint_build_shadows
/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tickets"
SET "_shadow:id" = "id"::BIGINT
WHERE NOT ("_shadow:id" IS NOT DISTINCT FROM "id"::BIGINT);

BEGIN;

LOCK /* framework:brief */ TABLE "public"."tickets" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tickets" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:id" IS NOT NULL
  AND "_shadow:id" IS NOT DISTINCT FROM "id"::BIGINT) NOT VALID;

COMMIT;

ALTER TABLE "public"."tickets" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:tickets_pkey" ON "public"."tickets" ("_shadow:id");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tickets\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.tickets.id",
    "not null public.tickets.id",
    "sequence public.tickets_id_seq",
    "constraint public.tickets.tickets_pkey"
  ]
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tickets\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.tickets.id",
    "not null public.tickets.id",
    "sequence public.tickets_id_seq",
    "constraint public.tickets.tickets_pkey"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."tickets";
-- 005_change_type_of_tickets_id_from_integer_to_bigint
/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tickets\"","column":"id","shadow":"_shadow:id"}
  ],
  "views": [],
  "declared": [
    "default public.tickets.id",
    "not null public.tickets.id",
    "sequence public.tickets_id_seq",
    "constraint public.tickets.tickets_pkey"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tickets" IN ACCESS EXCLUSIVE MODE;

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
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "tickets_pkey" ON "public"."tickets"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."tickets"') AND conname = 'tickets_pkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."tickets_pkey"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."tickets_pkey"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."tickets" CLUSTER ON "tickets_pkey"' END]) AS command
    WHERE c.oid = to_regclass('"public"."tickets_pkey"') AND command IS NOT NULL);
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
    FROM (VALUES ('"public"."tickets_pkey"', '"public"."tickets"', 'USING INDEX "tickets_pkey"', 'DEFAULT')) AS key (old, new_name, if_chosen, if_primary),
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

ALTER TABLE "public"."tickets" DROP CONSTRAINT IF EXISTS "tickets_pkey";

ALTER SEQUENCE "public"."tickets_id_seq" RENAME TO "_old:tickets_id_seq";

/* framework:data */

/* change type of tickets.id from integer to bigint: the column and its shadow exchange their names. */
ALTER TABLE "public"."tickets" RENAME COLUMN "id" TO "_shadow:id:swap";
ALTER TABLE "public"."tickets" RENAME COLUMN "_shadow:id" TO "id";
ALTER TABLE "public"."tickets" RENAME COLUMN "_shadow:id:swap" TO "_shadow:id";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'id';
  shadow name := '_shadow:id';
  tables regclass[] := ARRAY(SELECT '"public"."tickets"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tickets"'));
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

ALTER TABLE "public"."tickets" ALTER COLUMN "_shadow:id" DROP DEFAULT, ALTER COLUMN "_shadow:id" DROP NOT NULL;

ALTER TABLE "public"."tickets" ALTER COLUMN "id" SET NOT NULL;

ALTER SEQUENCE "public"."_old:tickets_id_seq" OWNED BY "public"."tickets"."id";

ALTER TABLE "public"."tickets" ALTER COLUMN "id" SET DEFAULT nextval('"public"."_old:tickets_id_seq"');

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['id'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:id', id, reader)
    FROM (SELECT '"public"."tickets"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tickets"')) AS t (id)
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

CREATE OR REPLACE FUNCTION "public"."_shadow:tickets.id:old"("id" BIGINT) RETURNS INTEGER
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
  RAISE data_exception USING MESSAGE = 'tickets.id holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:tickets.id:old" TO PUBLIC;

/* From here on the trigger keeps the other column in step, for the way back. */
CREATE OR REPLACE FUNCTION "public"."_shadow:tickets.id"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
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
      NEW."_shadow:id" := "public"."_shadow:tickets.id:old"(NEW."id");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:id" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:tickets.id"() FROM PUBLIC;

ALTER TABLE "public"."tickets" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER TABLE "public"."tickets" ALTER COLUMN "id" DROP DEFAULT;

ALTER SEQUENCE "public"."_old:tickets_id_seq" OWNED BY NONE;

ALTER TABLE "public"."tickets" ALTER COLUMN "id" ADD GENERATED BY DEFAULT AS IDENTITY;

/* The new sequence takes over the old one's settings, comment and grants. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('ALTER SEQUENCE %s INCREMENT %s %s %s START %s RESTART CACHE %s %s',
      '"public"."tickets_id_seq"', seqincrement,
      CASE WHEN seqmin + 1 = ANY (ARRAY[-32767, -2147483647, -9223372036854775807])
        THEN 'NO MINVALUE' ELSE 'MINVALUE ' || seqmin END,
      CASE WHEN seqmax = ANY (ARRAY[32767, 2147483647, 9223372036854775807])
        THEN 'NO MAXVALUE' ELSE 'MAXVALUE ' || seqmax END,
      seqstart, seqcache, CASE WHEN seqcycle THEN 'CYCLE' END)
    FROM pg_class AS c JOIN pg_sequence ON seqrelid = c.oid
    WHERE c.oid = to_regclass('"public"."_old:tickets_id_seq"'));
  commands := commands || ARRAY(SELECT format('COMMENT ON SEQUENCE %s IS %L', '"public"."tickets_id_seq"', said)
    FROM pg_class AS c, obj_description(c.oid, 'pg_class') AS said
    WHERE c.oid = to_regclass('"public"."_old:tickets_id_seq"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'SEQUENCE "public"."tickets_id_seq"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."_old:tickets_id_seq"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'SEQUENCE "public"."tickets_id_seq"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('s', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."_old:tickets_id_seq"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  PERFORM set_config('framework.sequence', commands::text, true);
END
$body$;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.sequence', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

SELECT setval('"public"."tickets_id_seq"', last_value, is_called) FROM "public"."_old:tickets_id_seq";

DROP SEQUENCE IF EXISTS "public"."_old:tickets_id_seq";

ALTER INDEX "public"."_shadow:tickets_pkey" RENAME TO "tickets_pkey";

ALTER TABLE "public"."tickets" ADD CONSTRAINT "tickets_pkey" PRIMARY KEY USING INDEX "tickets_pkey";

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
BEGIN
  PERFORM "public"."_shadow:put back"();
END
$body$;
-- 006_change_type_of_tickets_id_from_integer_to_bigint_drop_shadows
LOCK /* framework:brief */ TABLE "public"."tickets" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:tickets.id" ON "public"."tickets";

DROP FUNCTION IF EXISTS "public"."_shadow:tickets.id"();

ALTER TABLE "public"."tickets" DROP COLUMN IF EXISTS "_shadow:id";

DROP FUNCTION IF EXISTS "public"."_shadow:tickets.id:old";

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

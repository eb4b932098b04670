-- 002_rename_table_items_to_products_add_shadows
-- (the helpers)

/* The change starts here. It stops at what was made by hand and cannot be kept. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"items\"","column":"cost","shadow":"_shadow:cost"},
    {"table":"\"public\".\"items\"","column":"seen","shadow":"_shadow:seen"}
  ],
  "views": [
    "\"public\".\"bargains\""
  ],
  "declared": [
    "not null public.items.cost",
    "index public.idx_items_label_cost",
    "view public.bargains"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

/* change type of products.price from integer to bigint. The shadow holds each value as bigint, and the trigger keeps it in step. */
ALTER TABLE "public"."items" ADD COLUMN "_shadow:cost" BIGINT;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['cost'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:cost', id, reader)
    FROM (SELECT '"public"."items"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."items"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:items.cost"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:cost" := NEW."cost"::BIGINT;
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:items.cost" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:items.cost"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:items.cost";

/* change type of products.seen from timestamp to timestamptz. The shadow holds each value as timestamptz, and the trigger keeps it in step. */
ALTER TABLE "public"."items" ADD COLUMN "_shadow:seen" TIMESTAMPTZ;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['seen'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:seen', id, reader)
    FROM (SELECT '"public"."items"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."items"')) AS t (id)
      JOIN pg_attribute ON attrelid = id AND attname = ANY (sources), aclexplode(attacl),
      coalesce(pg_get_userbyid(nullif(grantee, 0)), 'public') AS reader
    WHERE privilege_type = 'SELECT' AND (SELECT bool_and(has_column_privilege(reader, id, attnum, 'SELECT'))
      FROM pg_attribute WHERE attrelid = id AND attname = ANY (sources))
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:items.seen"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:seen" := (NEW."seen" AT TIME ZONE 'UTC');
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:items.seen" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:items.seen"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:items.seen";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"items\"","column":"cost","shadow":"_shadow:cost"},
    {"table":"\"public\".\"items\"","column":"seen","shadow":"_shadow:seen"}
  ],
  "views": [
    "\"public\".\"bargains\""
  ],
  "declared": [
    "not null public.items.cost",
    "index public.idx_items_label_cost",
    "view public.bargains"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;
-- 003_rename_table_items_to_products_copy
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."items"
SET "_shadow:cost" = "cost"::BIGINT,
  "_shadow:seen" = ("seen" AT TIME ZONE 'UTC')
WHERE "_shadow:cost" IS NULL
  OR "_shadow:seen" IS NULL AND "seen" IS NOT NULL;
-- 004_rename_table_items_to_products_build_shadows
/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."items"
SET "_shadow:cost" = "cost"::BIGINT
WHERE NOT ("_shadow:cost" IS NOT DISTINCT FROM "cost"::BIGINT);

/* This normally changes no row. It catches any that was written past the trigger. */
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."items"
SET "_shadow:seen" = ("seen" AT TIME ZONE 'UTC')
WHERE NOT ("_shadow:seen" IS NOT DISTINCT FROM ("seen" AT TIME ZONE 'UTC'));

BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:cost" IS NOT NULL
  AND "_shadow:cost" IS NOT DISTINCT FROM "cost"::BIGINT
  AND "_shadow:seen" IS NOT DISTINCT FROM ("seen" AT TIME ZONE 'UTC')) NOT VALID;

COMMIT;

ALTER TABLE "public"."items" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_products_label_price" ON "public"."items" ("label", "_shadow:cost") WHERE "_shadow:cost" > 0;

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_products_seen" ON "public"."items" ("_shadow:seen");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"items\"","column":"cost","shadow":"_shadow:cost"},
    {"table":"\"public\".\"items\"","column":"seen","shadow":"_shadow:seen"}
  ],
  "views": [
    "\"public\".\"bargains\""
  ],
  "declared": [
    "not null public.items.cost",
    "index public.idx_items_label_cost",
    "view public.bargains"
  ]
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"items\"","column":"cost","shadow":"_shadow:cost"},
    {"table":"\"public\".\"items\"","column":"seen","shadow":"_shadow:seen"}
  ],
  "views": [
    "\"public\".\"bargains\""
  ],
  "declared": [
    "not null public.items.cost",
    "index public.idx_items_label_cost",
    "view public.bargains"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."items";
-- 005_rename_table_items_to_products
/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"items\"","column":"cost","shadow":"_shadow:cost"},
    {"table":"\"public\".\"items\"","column":"seen","shadow":"_shadow:seen"}
  ],
  "views": [
    "\"public\".\"bargains\""
  ],
  "declared": [
    "not null public.items.cost",
    "index public.idx_items_label_cost",
    "view public.bargains"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."bargains", "public"."items" IN ACCESS EXCLUSIVE MODE;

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
      'COMMENT ON INDEX ' || '"public"."idx_products_label_price"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_products_label_price"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."products" CLUSTER ON "idx_products_label_price"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_items_label_cost"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s SET (%s)', '"public"."bargains"', setting)
    FROM pg_class AS c, unnest(c.reloptions) AS setting
    WHERE c.oid = to_regclass('"public"."bargains"'));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s ALTER %I SET DEFAULT %s', '"public"."bargains"', attname,
      pg_get_expr(adbin, adrelid))
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid
      JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE c.oid = to_regclass('"public"."bargains"'));
  commands := commands || ARRAY(SELECT replace(made, format(' %s %s.%I ', word, c.relnamespace::regnamespace, c.relname),
      format(' %s %s ', word, '"public"."bargains"'))
    FROM pg_class AS c, LATERAL (
      SELECT 'ON', tgname, pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = c.oid
      UNION ALL SELECT 'TO', rulename, pg_get_ruledef(oid) FROM pg_rewrite
      WHERE ev_class = c.oid AND ev_type <> '1'
      UNION ALL SELECT 'ON', i.relname, pg_get_indexdef(i.oid)
      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid
    ) AS part (word, name, made)
    WHERE c.oid = to_regclass('"public"."bargains"') AND name <> ALL (ARRAY[]::name[]));
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'VIEW "public"."bargains"', said)
    FROM pg_class AS c, obj_description(c.oid, 'pg_class') AS said
    WHERE c.oid = to_regclass('"public"."bargains"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON ' || what || ' IS %4$L', name, '"public"."bargains"', 'public', said)
    FROM pg_class AS c, LATERAL (
      SELECT 'COLUMN %2$s.%1$I', attname, col_description(c.oid, attnum)
      FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0
      UNION ALL SELECT 'TRIGGER %I ON %s', tgname, obj_description(oid, 'pg_trigger')
      FROM pg_trigger WHERE tgrelid = c.oid
      UNION ALL SELECT 'RULE %I ON %s', rulename, obj_description(oid, 'pg_rewrite')
      FROM pg_rewrite WHERE ev_class = c.oid
      UNION ALL SELECT 'INDEX %3$I.%1$I', i.relname, obj_description(i.oid, 'pg_class')
      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid
    ) AS part (what, name, said)
    WHERE c.oid = to_regclass('"public"."bargains"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'TABLE "public"."bargains"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."bargains"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'TABLE "public"."bargains"',
      CASE g.grantee WHEN c.relowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('r', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."bargains"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'TABLE "public"."bargains"', c.relowner::regrole)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."bargains"'));
  commands := commands || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s', g.privilege_type, attname, '"public"."bargains"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END,
      CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, aclexplode(attacl) AS g
    WHERE c.oid = to_regclass('"public"."bargains"'));
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DROP VIEW IF EXISTS "public"."bargains";

DROP INDEX IF EXISTS "public"."idx_items_label_cost";

ALTER TABLE "public"."items" RENAME TO "products";

ALTER SEQUENCE "public"."items_id_seq" RENAME TO "products_id_seq";

ALTER TABLE "public"."products" RENAME CONSTRAINT "items_pkey" TO "products_pkey";

ALTER TABLE "public"."products" RENAME COLUMN "cost" TO "price";

CREATE OR REPLACE FUNCTION "public"."_shadow:items.cost"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:cost" := NEW."price"::BIGINT;
  RETURN NEW;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:items.seen"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:seen" := (NEW."seen" AT TIME ZONE 'UTC');
  RETURN NEW;
END
$body$;

/* framework:data */

/* change type of products.price from integer to bigint: the column and its shadow exchange their names. */
ALTER TABLE "public"."products" RENAME COLUMN "price" TO "_shadow:cost:swap";
ALTER TABLE "public"."products" RENAME COLUMN "_shadow:cost" TO "price";
ALTER TABLE "public"."products" RENAME COLUMN "_shadow:cost:swap" TO "_shadow:cost";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'price';
  shadow name := '_shadow:cost';
  tables regclass[] := ARRAY(SELECT '"public"."products"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."products"'));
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

ALTER TABLE "public"."products" ALTER COLUMN "_shadow:cost" DROP DEFAULT, ALTER COLUMN "_shadow:cost" DROP NOT NULL;

ALTER TABLE "public"."products" ALTER COLUMN "price" SET NOT NULL;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['price'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:cost', id, reader)
    FROM (SELECT '"public"."products"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."products"')) AS t (id)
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

CREATE OR REPLACE FUNCTION "public"."_shadow:items.cost:old"("cost" BIGINT) RETURNS INTEGER
  LANGUAGE plpgsql STRICT SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
BEGIN
  IF "cost"::INTEGER::numeric <> "cost"::numeric THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
  RETURN "cost"::INTEGER;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'products.price holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

GRANT EXECUTE ON FUNCTION "public"."_shadow:items.cost:old" TO PUBLIC;

/* From here on the trigger keeps the other column in step, for the way back. */
CREATE OR REPLACE FUNCTION "public"."_shadow:items.cost"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW."_shadow:cost"), ROW(OLD."_shadow:cost")) AND NOT pg_has_role(
    coalesce(nullif(current_setting('role'), 'none'), session_user)::name, current_user, 'MEMBER') THEN
    NEW."_shadow:cost" := OLD."_shadow:cost";
  END IF;
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."price"), ROW(OLD."price"))
    OR OLD."_shadow:cost" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:cost"), ROW(OLD."_shadow:cost"))
    OR NEW."_shadow:cost" IS NULL AND record_image_ne(ROW(NEW."id"), ROW(OLD."id")) THEN
    BEGIN
      NEW."_shadow:cost" := "public"."_shadow:items.cost:old"(NEW."price");
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:cost" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:items.cost"() FROM PUBLIC;

/* change type of products.seen from timestamp to timestamptz: the column and its shadow exchange their names. */
ALTER TABLE "public"."products" RENAME COLUMN "seen" TO "_shadow:seen:swap";
ALTER TABLE "public"."products" RENAME COLUMN "_shadow:seen" TO "seen";
ALTER TABLE "public"."products" RENAME COLUMN "_shadow:seen:swap" TO "_shadow:seen";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'seen';
  shadow name := '_shadow:seen';
  tables regclass[] := ARRAY(SELECT '"public"."products"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."products"'));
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

ALTER TABLE "public"."products" ALTER COLUMN "_shadow:seen" DROP DEFAULT, ALTER COLUMN "_shadow:seen" DROP NOT NULL;

/* Whoever may read what the shadow comes from may read it, so that SELECT * works. */
DO /* framework:helper */ $body$
DECLARE
  sources name[] := ARRAY['seen'];
  command text;
BEGIN
  FOR command IN SELECT DISTINCT format('GRANT SELECT (%I) ON %s TO %I', '_shadow:seen', id, reader)
    FROM (SELECT '"public"."products"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."products"')) AS t (id)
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
CREATE OR REPLACE FUNCTION "public"."_shadow:items.seen"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:seen" := (NEW."seen" AT TIME ZONE 'UTC');
  RETURN NEW;
END
$body$;

ALTER TABLE "public"."products" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER INDEX "public"."_shadow:idx_products_label_price" RENAME TO "idx_products_label_price";

ALTER INDEX "public"."_shadow:idx_products_seen" RENAME TO "idx_products_seen";

CREATE VIEW "public"."bargains" AS
SELECT id, label FROM "public"."products" WHERE price < 10;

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
-- 006_rename_table_items_to_products_drop_shadows
LOCK /* framework:brief */ TABLE "public"."products" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:items.cost" ON "public"."products";

DROP FUNCTION IF EXISTS "public"."_shadow:items.cost"();

ALTER TABLE "public"."products" DROP COLUMN IF EXISTS "_shadow:cost";

DROP FUNCTION IF EXISTS "public"."_shadow:items.cost:old";

DROP TRIGGER IF EXISTS "~_shadow:items.seen" ON "public"."products";

DROP FUNCTION IF EXISTS "public"."_shadow:items.seen"();

ALTER TABLE "public"."products" DROP COLUMN IF EXISTS "_shadow:seen";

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

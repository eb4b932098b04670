-- 002_require_column_events_size
/* framework:data */

ALTER TABLE "public"."events" ADD CONSTRAINT "positive" CHECK (size > 0) NOT VALID;

ALTER TABLE "public"."events_y1" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id") NOT VALID;

ALTER TABLE "public"."second_all" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id") NOT VALID;
-- 003_require_column_events_size_fill
/* framework:data */

/* A fill changes no other column, so triggers stay out of it. It reaches every row. */
DO /* framework:helper */ $body$
DECLARE
  tables regclass[] := ARRAY(WITH RECURSIVE family (id) AS (
    SELECT unnest(ARRAY['"public"."events"']::regclass[])
    UNION SELECT inhrelid::regclass FROM pg_inherits JOIN family ON inhparent = id) TABLE family);
  way text := coalesce(nullif(current_setting('framework.fill_triggers', true), ''), 'skip');
  names text;
  can_skip boolean;
  first text;
  later text;
  commands text[] := '{}';
BEGIN
  IF way NOT IN ('fire', 'disable', 'skip') THEN
    RAISE invalid_parameter_value USING MESSAGE = 'framework.fill_triggers is fire or disable';
  END IF;
  SELECT string_agg(format('%I on %s', name, id), ', ') FILTER (WHERE state IN ('O', 'A')),
    bool_and(state IN ('O', 'D')) AND NOT EXISTS (SELECT FROM pg_constraint, pg_attribute
      WHERE conrelid = ANY (tables) AND (contype = 'f' OR condeferrable)
        AND attrelid = conrelid AND attnum = ANY (conkey) AND attname IN ('size'))
  INTO names, can_skip FROM (SELECT 'TRIGGER', tgname, tgrelid::regclass, tgenabled FROM pg_trigger
        WHERE tgtype & 16 <> 0 AND (NOT tgisinternal OR tgfoid > 16383)
      UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_rewrite WHERE ev_type = '2'
    ) AS hook (word, name, id, state) WHERE id = ANY (tables);
  IF names IS NOT NULL AND way NOT IN ('fire', 'disable') THEN
    BEGIN
      IF NOT can_skip THEN RAISE insufficient_privilege; END IF;
      commands := ARRAY['SET LOCAL session_replication_role = '
        || current_setting('session_replication_role')];
      SET LOCAL session_replication_role = replica;
    EXCEPTION WHEN insufficient_privilege THEN
      RAISE object_not_in_prerequisite_state USING MESSAGE = 'the fill would fire ' || names,
        HINT = 'Set framework.fill_triggers, in up.pre.sql or PGOPTIONS, to fire (they may '
          || 'change other columns) or to disable (writers wait until the fill is done).';
    END;
  END IF;
  FOR first, later IN
    SELECT format('SET CONSTRAINTS %s.%I IMMEDIATE', connamespace::regnamespace, conname),
      format('SET CONSTRAINTS %s.%I DEFERRED', connamespace::regnamespace, conname)
    FROM pg_constraint WHERE condeferred AND ARRAY[conrelid, confrelid] && tables::oid[]
    UNION ALL SELECT format('ALTER TABLE ONLY %s DISABLE %s %I', id, word, name),
      format('ALTER TABLE ONLY %s ENABLE %s %s %I', id,
        CASE state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, word, name)
    FROM (SELECT 'TRIGGER', tgname, tgrelid::regclass, tgenabled FROM pg_trigger
        WHERE tgtype & 16 <> 0 AND (NOT tgisinternal OR tgfoid > 16383)
      UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_rewrite WHERE ev_type = '2'
    ) AS hook (word, name, id, state) WHERE id = ANY (tables) AND state <> 'D' AND way = 'disable'
    UNION ALL SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', id),
      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', id)
    FROM unnest(tables) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id) AND way <> 'skip'
    UNION ALL SELECT format('ALTER TABLE %s REPLICA IDENTITY FULL', id),
      format('ALTER TABLE %s REPLICA IDENTITY %s', id,
        CASE relreplident WHEN 'd' THEN 'DEFAULT' ELSE 'NOTHING' END)
    FROM unnest(tables) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relreplident <> 'f' AND pg_get_replica_identity_index(id) IS NULL AND way <> 'skip'
      AND EXISTS (SELECT FROM pg_publication_tables JOIN pg_publication USING (pubname)
        WHERE (pubupdate OR pubdelete) AND tablename = c.relname
          AND schemaname = (SELECT nspname FROM pg_namespace WHERE oid = c.relnamespace))
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.after_fill', commands::text, true);
EXCEPTION WHEN insufficient_privilege THEN
  RAISE insufficient_privilege USING MESSAGE = 'the fill needs to ' || first, DETAIL = SQLERRM,
    HINT = 'Run it as the owner. To let triggers fire, set framework.fill_triggers to fire.';
END
$body$;

UPDATE "public"."events" SET "size" = 1 WHERE "size" IS NULL;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.after_fill', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_required_check" CHECK ("size" IS NOT NULL) NOT VALID;
-- 004_require_column_events_size_validate
/* framework:data */

ALTER TABLE "public"."events" VALIDATE CONSTRAINT "positive";

ALTER TABLE "public"."events" VALIDATE CONSTRAINT "events_size_required_check";

ALTER TABLE "public"."events_y1" VALIDATE CONSTRAINT "events_size_fkey";

ALTER TABLE "public"."second_all" VALIDATE CONSTRAINT "events_size_fkey";
-- 005_require_column_events_size_build_indexes
CREATE INDEX CONCURRENTLY IF NOT EXISTS "events_y1_size_idx" ON "public"."events_y1" ("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "events_y1_size_id_day_key" ON "public"."events_y1" ("size", "id", "day");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "second_all_size_idx" ON "public"."second_all" ("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "second_all_size_id_day_key" ON "public"."second_all" ("size", "id", "day");
-- 006_require_column_events_size_attach
/* framework:data */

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
    FROM unnest(ARRAY['"public"."events"', '"public"."sizes"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

ALTER TABLE "public"."events" ALTER COLUMN "size" SET NOT NULL;

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_size_required_check";

ALTER TABLE "public"."second_all" ADD CONSTRAINT "second_all_size_id_day_key" UNIQUE USING INDEX "second_all_size_id_day_key";

ALTER TABLE "public"."events_y1" ADD CONSTRAINT "events_y1_size_id_day_key" UNIQUE USING INDEX "events_y1_size_id_day_key";

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_id_day_key" UNIQUE ("size", "id", "day");

CREATE INDEX "idx_events_size" ON "public"."events" ("size");

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id");

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

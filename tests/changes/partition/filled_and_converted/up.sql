/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."idx_events_size"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_events_size"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."events" CLUSTER ON "idx_events_size"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_events_size"') AND command IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DROP INDEX IF EXISTS "public"."idx_events_size";

ALTER TABLE "public"."events" ADD COLUMN "kind" VARCHAR(255);

/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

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
    FROM unnest(ARRAY['"public"."events"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

/* [FRAMEWORK:LOSSY] change type of events.size from integer to bigint: the old values are replaced. */
ALTER TABLE "public"."events" ALTER COLUMN "size" TYPE BIGINT USING (size * 10);

/* A fill changes no other column, so triggers stay out of it. It reaches every row. */
DO /* framework:helper */ $body$
DECLARE
  tables regclass[] := ARRAY(WITH RECURSIVE family (id) AS (
    SELECT unnest(ARRAY['"public"."events"']::regclass[])
    UNION SELECT inhrelid::regclass FROM pg_inherits JOIN family ON inhparent = id) TABLE family);
  way text := coalesce(nullif(current_setting('framework.fill_triggers', true), ''), 'disable');
  first text;
  later text;
  commands text[] := '{}';
BEGIN
  IF way NOT IN ('fire', 'disable') THEN
    RAISE invalid_parameter_value USING MESSAGE = 'framework.fill_triggers is fire or disable';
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

UPDATE "public"."events" SET "kind" = ('k' || id) WHERE "kind" IS NULL;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.after_fill', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."events" ALTER COLUMN "kind" SET NOT NULL;

CREATE INDEX "idx_events_size" ON "public"."events" ("size") WHERE size > 0;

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
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

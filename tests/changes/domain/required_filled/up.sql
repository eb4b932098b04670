ALTER TABLE "public"."users" ADD COLUMN "rank" INTEGER;

/* framework:data */

/* A fill changes no other column, so triggers stay out of it. It reaches every row. */
DO /* framework:helper */ $body$
DECLARE
  tables regclass[] := ARRAY(WITH RECURSIVE family (id) AS (
    SELECT unnest(ARRAY['"public"."users"']::regclass[])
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

UPDATE "public"."users" SET "rank" = (length(name)) WHERE "rank" IS NULL;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.after_fill', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."users" ALTER COLUMN "rank" TYPE "public"."rank";

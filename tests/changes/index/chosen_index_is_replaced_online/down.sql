-- 005_drop_index_by_code_on_items_drop_indexes
CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_retired:by_code_640a7476" ON "public"."items" ("code");
-- 004_drop_index_by_code_on_items_attach
LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" REPLICA IDENTITY USING INDEX "_retired:by_code_640a7476";

ALTER TABLE "public"."items" CLUSTER ON "_retired:by_code_640a7476";
-- 003_drop_index_by_code_on_items_build_indexes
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
    FROM (VALUES ('"public"."by_code"', '"public"."items"', 'USING INDEX "_retired:by_code_640a7476"', 'USING INDEX "_retired:by_code_640a7476"')) AS key (old, new_name, if_chosen, if_primary),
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

DROP INDEX CONCURRENTLY IF EXISTS "public"."by_code";
-- 002_drop_index_by_code_on_items
LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

ALTER INDEX "public"."_retired:by_code_640a7476" RENAME TO "by_code";

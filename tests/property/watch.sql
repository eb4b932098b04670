-- Fails a DDL statement that reads a table with rows while its session keeps that table's writers waiting.
-- It acts in the sessions that set watch.is_on. A rewrite, a validation and an index build all read the table.
CREATE SCHEMA watch;

CREATE FUNCTION watch.scans() RETURNS event_trigger LANGUAGE plpgsql SET search_path = '' AS $$
DECLARE
    counts jsonb;
    blocked text;
BEGIN
    IF current_setting('watch.is_on', true) IS DISTINCT FROM 'on' THEN
        RETURN;
    END IF;
    SELECT coalesce(jsonb_object_agg(oid, pg_stat_get_xact_numscans(oid) + (
        SELECT coalesce(sum(pg_stat_get_xact_numscans(indexrelid)), 0) FROM pg_index WHERE indrelid = pg_class.oid
    )), '{}')
    INTO counts
    FROM pg_class
    WHERE relkind = 'r' AND oid >= 16384 AND relname !~ '^_migrations' AND pg_relation_size(oid) > 0;

    IF TG_EVENT = 'ddl_command_start' THEN
        PERFORM set_config('watch.counts', counts::text, false);
        RETURN;
    END IF;
    SELECT relation::regclass::text || ' under ' || mode
    INTO blocked
    FROM pg_locks
    WHERE pid = pg_backend_pid()
        AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')
        AND (counts ->> relation::text)::bigint > (current_setting('watch.counts')::jsonb ->> relation::text)::bigint;
    IF FOUND THEN
        RAISE '% scans %: %', TG_TAG, blocked, left(current_query(), 300);
    END IF;
END
$$;

CREATE EVENT TRIGGER watch_start ON ddl_command_start EXECUTE FUNCTION watch.scans();
CREATE EVENT TRIGGER watch_end ON ddl_command_end EXECUTE FUNCTION watch.scans();

GRANT SELECT (id, parent_id), UPDATE (parent_id) ON folders TO changes_app;
GRANT USAGE ON SEQUENCE folders_id_seq TO changes_app;
COMMENT ON CONSTRAINT folders_pkey ON folders IS 'the key';
ALTER TABLE folders ALTER parent_id SET STATISTICS 500, CLUSTER ON folders_pkey;
ALTER TABLE folders REPLICA IDENTITY USING INDEX folders_pkey;

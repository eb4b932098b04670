-- 003_drop_extension_pg_trgm_drop
CREATE EXTENSION IF NOT EXISTS "pg_trgm";
-- 002_drop_extension_pg_trgm
CREATE INDEX CONCURRENTLY IF NOT EXISTS "by_title" ON "public"."songs" USING gin (title gin_trgm_ops);

-- 002_add_column_memos_name
LOCK /* framework:brief */ TABLE "public"."memos" IN ACCESS EXCLUSIVE MODE;

/* The extensions' types and operators are found without their schema. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), '"addons"'), true);

CREATE EXTENSION IF NOT EXISTS "citext" SCHEMA "addons";

CREATE DOMAIN "public"."email" AS citext
  CONSTRAINT "has_at" CHECK (VALUE ~ '@');

ALTER TABLE "public"."memos" ADD COLUMN "name" citext;

/* framework:data */
-- 003_add_column_memos_name_build_indexes
/* The extensions' types and operators are found without their schema. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), '"addons"'), false);

CREATE INDEX CONCURRENTLY IF NOT EXISTS "memo_words" ON "public"."memos" USING gin (body gin_trgm_ops);

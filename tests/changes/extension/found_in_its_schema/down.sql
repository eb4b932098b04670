-- 003_add_column_memos_name_build_indexes
/* The extensions' types and operators are found without their schema. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), '"addons"'), false);

DROP INDEX CONCURRENTLY IF EXISTS "public"."memo_words";
-- 002_add_column_memos_name
LOCK /* framework:brief */ TABLE "public"."memos" IN ACCESS EXCLUSIVE MODE;

/* The extensions' types and operators are found without their schema. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), '"addons"'), true);

/* [FRAMEWORK:DESTRUCTIVE] drop column memos.name: its values are lost. */
ALTER TABLE "public"."memos" DROP COLUMN IF EXISTS "name";

DROP DOMAIN IF EXISTS "public"."email";

DROP EXTENSION IF EXISTS "citext";

CREATE SCHEMA IF NOT EXISTS "framework_private";

CREATE TYPE "public"."condition" AS ENUM ('new', 'worn', 'broken');

CREATE TABLE "framework_private"."audit_log" (
  "id" BIGINT NOT NULL GENERATED ALWAYS AS IDENTITY,
  "changed_at" TIMESTAMPTZ NOT NULL DEFAULT now(),
  "changed_by" TEXT,
  "database_user" TEXT NOT NULL,
  "table_schema" TEXT NOT NULL,
  "table_name" TEXT NOT NULL,
  "action" TEXT NOT NULL,
  "row_key" JSONB,
  "old_values" JSONB,
  "new_values" JSONB,
  CONSTRAINT "audit_log_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "public"."labels" (
  "id" SERIAL,
  "name" VARCHAR(40) NOT NULL,
  CONSTRAINT "labels_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "labels_name_key" UNIQUE ("name")
);

CREATE TABLE "public"."users" (
  "id" SERIAL,
  "email" VARCHAR(255) NOT NULL,
  "name" VARCHAR(80) NOT NULL,
  "is_trusted" BOOLEAN DEFAULT false,
  "created_at" TIMESTAMPTZ DEFAULT now(),
  CONSTRAINT "users_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "users_email_key" UNIQUE ("email"),
  CONSTRAINT "users_name_length_check" CHECK (length("name") BETWEEN 2 AND 80)
);

CREATE TABLE "public"."tools" (
  "id" SERIAL,
  "name" VARCHAR(80) NOT NULL,
  "description" TEXT,
  "condition" "public"."condition" NOT NULL DEFAULT 'new',
  "deposit" DECIMAL(10,2),
  "is_listed" BOOLEAN DEFAULT false,
  "created_at" TIMESTAMPTZ DEFAULT now(),
  CONSTRAINT "tools_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "tools_deposit_range_check" CHECK ("deposit" BETWEEN 0 AND 500)
);

CREATE TABLE "public"."loans" (
  "id" SERIAL,
  "user_id" INTEGER NOT NULL,
  "tool_id" INTEGER NOT NULL,
  "created_at" TIMESTAMPTZ DEFAULT now(),
  "due_at" TIMESTAMPTZ NOT NULL,
  "returned_at" TIMESTAMPTZ,
  CONSTRAINT "loans_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "loans_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "public"."users" ("id"),
  CONSTRAINT "loans_tool_id_fkey" FOREIGN KEY ("tool_id") REFERENCES "public"."tools" ("id")
);

CREATE INDEX "idx_loans_user_id" ON "public"."loans" ("user_id");

CREATE INDEX "idx_loans_tool_id" ON "public"."loans" ("tool_id");

CREATE UNIQUE INDEX "one_open_loan" ON "public"."loans" ("tool_id") WHERE returned_at IS NULL;

CREATE TABLE "public"."labels_tools" (
  "label_id" INTEGER NOT NULL,
  "tool_id" INTEGER NOT NULL,
  CONSTRAINT "labels_tools_pkey" PRIMARY KEY ("label_id", "tool_id"),
  CONSTRAINT "labels_tools_label_id_fkey" FOREIGN KEY ("label_id") REFERENCES "public"."labels" ("id") ON DELETE CASCADE,
  CONSTRAINT "labels_tools_tool_id_fkey" FOREIGN KEY ("tool_id") REFERENCES "public"."tools" ("id") ON DELETE CASCADE
);

CREATE INDEX "idx_labels_tools_tool_id" ON "public"."labels_tools" ("tool_id");

/* framework:data */

CREATE FUNCTION "framework_private"."audit"()
RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $body$
DECLARE
  hidden text[] := ARRAY(SELECT jsonb_array_elements_text(TG_ARGV[0]::jsonb) UNION ALL
    SELECT attname FROM pg_attribute WHERE attrelid = TG_RELID AND starts_with(attname, '_deleted:'));
  was jsonb := to_jsonb(OLD) - hidden;
  becomes jsonb := to_jsonb(NEW) - hidden;
  same text[] := ARRAY(SELECT key FROM jsonb_each(was) WHERE value = becomes -> key);
BEGIN
  INSERT INTO "framework_private"."audit_log"
    (changed_by, database_user, table_schema, table_name, action, row_key, old_values, new_values)
  VALUES ("framework_private"."caller"(), coalesce(nullif(current_setting('role'), 'none'), session_user),
    TG_TABLE_SCHEMA, TG_TABLE_NAME, lower(TG_OP),
    (SELECT jsonb_object_agg(key, value) FROM jsonb_each(coalesce(becomes, was))
      WHERE TG_ARGV[1]::jsonb ? key),
    was - same, becomes - same);
  RETURN NULL;
END
$body$;

CREATE FUNCTION "framework_private"."caller"()
RETURNS text LANGUAGE plpgsql STABLE AS $body$BEGIN RETURN nullif(nullif(current_setting('request.jwt.claims', true), '')::jsonb ->> 'sub', ''); END$body$;

CREATE TRIGGER "framework_audit" AFTER INSERT OR DELETE OR UPDATE ON "public"."tools" FOR EACH ROW
  EXECUTE FUNCTION "framework_private"."audit"('[]', '["id"]');

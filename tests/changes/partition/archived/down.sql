ALTER TABLE "public"."_deleted:events_y2" RENAME TO "events_y2";

ALTER TABLE "public"."events_y2" ALTER COLUMN "id" SET DEFAULT (nextval('"public"."events_id_seq"'::regclass));

ALTER TABLE "public"."events_y2" ADD CONSTRAINT "events_y2_pkey" PRIMARY KEY ("id", "day");

/* Where NOT NULL is a constraint with a name, that follows the table's parents. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I',
      conrelid::regclass, conname, wanted)
    FROM (VALUES ('id', 'events_id_not_null'),
      ('day', 'events_day_not_null')) AS names (name, wanted)
    JOIN pg_attribute ON attrelid = '"public"."events_y2"'::regclass AND attname = name
    JOIN pg_constraint AS k ON conrelid = attrelid AND conkey[1] = attnum
    WHERE contype = 'n' AND coninhcount = 0 AND NOT EXISTS (SELECT FROM pg_constraint
      WHERE conrelid = k.conrelid AND conname = wanted)
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."events" ATTACH PARTITION "public"."events_y2" FOR VALUES FROM ('2022-01-01') TO ('2023-01-01');

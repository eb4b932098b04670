/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."users" IN ACCESS EXCLUSIVE MODE;

/* framework:data */

ALTER TABLE "public"."users" RENAME COLUMN "rank" TO "_deleted:rank";

ALTER TABLE "public"."users" RENAME COLUMN "home" TO "_deleted:home";

SET LOCAL TimeZone = 'UTC';

SET LOCAL DateStyle = 'ISO';

SET LOCAL IntervalStyle = 'postgres';

SET LOCAL extra_float_digits = 1;

ALTER TABLE "public"."users"
  ALTER COLUMN "_deleted:rank" TYPE INTEGER USING "_deleted:rank",
  ALTER COLUMN "_deleted:home" TYPE TEXT USING "_deleted:home"::text;

SET LOCAL TimeZone TO DEFAULT;

SET LOCAL DateStyle TO DEFAULT;

SET LOCAL IntervalStyle TO DEFAULT;

SET LOCAL extra_float_digits TO DEFAULT;

DROP DOMAIN IF EXISTS "public"."rank";

DROP TYPE IF EXISTS "public"."place";

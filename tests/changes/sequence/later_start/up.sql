/* The sequence starts anew only if that gives no number twice. */
DO $body$
BEGIN
  ALTER SEQUENCE "public"."behind" START WITH 1;
  IF (SELECT NOT is_called AND last_value = 1 OR last_value < 100 FROM "public"."behind") THEN
    ALTER SEQUENCE "public"."behind" MINVALUE 100 START WITH 100 RESTART;
  ELSE
    ALTER SEQUENCE "public"."behind" MINVALUE 100 START WITH 100;
  END IF;
END
$body$;

/* The sequence starts anew only if that gives no number twice. */
DO $body$
BEGIN
  ALTER SEQUENCE "public"."fresh" START WITH 1;
  IF (SELECT NOT is_called AND last_value = 1 OR last_value < 1 FROM "public"."fresh") THEN
    ALTER SEQUENCE "public"."fresh" START WITH 100 RESTART;
  ELSE
    ALTER SEQUENCE "public"."fresh" START WITH 100;
  END IF;
END
$body$;

/* The sequence starts anew only if that gives no number twice. */
DO $body$
BEGIN
  ALTER SEQUENCE "public"."used" START WITH 1;
  IF (SELECT NOT is_called AND last_value = 1 OR last_value < 1 FROM "public"."used") THEN
    ALTER SEQUENCE "public"."used" START WITH 100 RESTART;
  ELSE
    ALTER SEQUENCE "public"."used" START WITH 100;
  END IF;
END
$body$;

/* framework:data */

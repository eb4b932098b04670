DROP TRIGGER IF EXISTS "logged";

/* framework:data */

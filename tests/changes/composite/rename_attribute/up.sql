ALTER TYPE "public"."money" RENAME TO "price";

ALTER TYPE "public"."price" RENAME ATTRIBUTE "amount" TO "_old:amount";

ALTER TYPE "public"."price" RENAME ATTRIBUTE "currency" TO "_old:currency";

ALTER TYPE "public"."price" RENAME ATTRIBUTE "_old:amount" TO "currency";

ALTER TYPE "public"."price" RENAME ATTRIBUTE "_old:currency" TO "amount";

/* framework:data */

ALTER TYPE "public"."price" RENAME TO "money";

ALTER TYPE "public"."money" RENAME ATTRIBUTE "currency" TO "_old:currency";

ALTER TYPE "public"."money" RENAME ATTRIBUTE "amount" TO "_old:amount";

ALTER TYPE "public"."money" RENAME ATTRIBUTE "_old:currency" TO "amount";

ALTER TYPE "public"."money" RENAME ATTRIBUTE "_old:amount" TO "currency";

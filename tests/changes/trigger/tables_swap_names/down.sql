ALTER SEQUENCE "public"."lefts_id_seq" RENAME TO "_old:lefts_id_seq";

ALTER TABLE "public"."lefts" RENAME CONSTRAINT "lefts_pkey" TO "_old:lefts_pkey";

ALTER SEQUENCE "public"."rights_id_seq" RENAME TO "_old:rights_id_seq";

ALTER TABLE "public"."rights" RENAME CONSTRAINT "rights_pkey" TO "_old:rights_pkey";

ALTER TABLE "public"."lefts" RENAME TO "_old:lefts";

ALTER TABLE "public"."rights" RENAME TO "_old:rights";

ALTER TABLE "public"."_old:lefts" RENAME TO "rights";

ALTER TABLE "public"."_old:rights" RENAME TO "lefts";

ALTER SEQUENCE "public"."_old:lefts_id_seq" RENAME TO "rights_id_seq";

ALTER TABLE "public"."rights" RENAME CONSTRAINT "_old:lefts_pkey" TO "rights_pkey";

ALTER SEQUENCE "public"."_old:rights_id_seq" RENAME TO "lefts_id_seq";

ALTER TABLE "public"."lefts" RENAME CONSTRAINT "_old:rights_pkey" TO "lefts_pkey";

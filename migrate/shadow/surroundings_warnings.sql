  warning text;
BEGIN
  PERFORM public."_shadow:check"(plan);
  FOR warning IN
    SELECT DISTINCT format('%s is published in %I, so its subscribers stop unless they have the column %I', rel, pubname, shadow)
    FROM public."_shadow:columns"(plan) JOIN pg_class AS c ON c.oid = rel JOIN pg_namespace AS n ON n.oid = relnamespace
      JOIN pg_publication_tables AS p ON (schemaname, tablename) = (nspname, relname) JOIN pg_publication AS u USING (pubname)
    WHERE NOT EXISTS (SELECT FROM pg_publication_rel AS r WHERE (prpubid, prrelid) = (u.oid, c.oid) AND to_jsonb(r) ->> 'prattrs' IS NOT NULL)
    UNION ALL SELECT format('%s.%I refers to %s.%I, and keeps the type %s', conrelid::regclass, a.attname, rel, name, a.atttypid::regtype)
    FROM public."_shadow:columns"(plan) JOIN pg_constraint ON confrelid = rel AND (old).attnum = ANY (confkey) AND conparentid = 0
      JOIN pg_attribute AS a ON (a.attrelid, a.attnum, a.atttypid) = (conrelid, conkey[array_position(confkey, (old).attnum)], (old).atttypid)
    WHERE NOT plan ? 'undo' AND (conrelid, a.attname) NOT IN (SELECT rel, name FROM public."_shadow:columns"(plan))
  LOOP
    RAISE WARNING '%', warning;
  END LOOP;
  PERFORM public."_shadow:lock"(plan);
END

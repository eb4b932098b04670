# No keyword is reserved, and each spelling of a name gives the expected table or column.
source tests/lib.sh

ddl <<'DSL'
Blog Post[s]:
- has is active as boolean
- has required by as date required
- has number of seats as number
- has text as text
- HAS APIKey AS Unique Text
- has first-name as indexed text
- has "createdAt" as timestamp
- many Categories
Categor[y|ies]:
- belongs to BlogPosts
Person[|People]:
Item[]:
Message has:
- has order as number
DSL
migrate
sql_is "SELECT string_agg(tablename, ' ' ORDER BY tablename) FROM pg_tables WHERE schemaname = 'public' AND tablename !~ '^_'" \
    "blog_posts categories item message people"
sql_is "SELECT string_agg(attname, ' ' ORDER BY attnum) FROM pg_attribute WHERE attrelid = 'blog_posts'::regclass AND attnum > 0" \
    "id is_active required_by number_of_seats text api_key first_name createdAt"
sql_is "SELECT count(blog_post_id) FROM categories" 0

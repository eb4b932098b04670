Extensions:
- pg_trgm, stored in schema addons
Memo[s]:
- has body as long text

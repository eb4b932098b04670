Extensions:
- pg_trgm, stored in schema addons
- citext, stored in schema addons
Domain Email:
- based on `citext`
- check has at: `VALUE ~ '@'`
Memo[s]:
- has body as long text
- has name as `citext`
- index memo words: `USING gin (body gin_trgm_ops)`

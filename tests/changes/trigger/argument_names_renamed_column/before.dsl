Include:
- "included/*.sql"
Note[s]:
- has body as long text
- has words as `tsvector`

Include:
- "included/*.sql"
Note[s]:
- has content as long text, renamed from body
- has words as `tsvector`

Include:
- "included/*.sql"
Item[s]:
- has cost as number, renamed from price
Log[s]:
- has note as long text

Include:
- "included/*.sql"
Item[s]:
- has price as number
Log[s]:
- has note as long text

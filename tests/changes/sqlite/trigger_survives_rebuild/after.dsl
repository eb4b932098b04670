Include:
- "included/*.sql"
Item[s]:
- has price as number, required, filled with 1
Log[s]:
- has note as long text, default "none"

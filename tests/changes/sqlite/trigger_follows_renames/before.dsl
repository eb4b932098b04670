Include:
- "included/*.sql"
Item[s]:
- identified by number, named "first"
- has price as number
Log[s]:
- identified by number, named "second"
- has note as long text

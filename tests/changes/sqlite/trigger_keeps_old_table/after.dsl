Include:
- "included/*.sql"
Item[s]:
- has price as number
Event[s]:
- renamed from Log
- has note as long text

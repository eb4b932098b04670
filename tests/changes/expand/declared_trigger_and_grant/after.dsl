Include:
- "included/*.sql"
Item[s]:
- has price as number, renamed from cost
- has edits as number, default 0

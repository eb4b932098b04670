Include:
- "included/*.sql"
Item[s]:
- has cost as number
- has edits as number, default 0

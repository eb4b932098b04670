Include:
- "included/*.sql"
Item[s]:
- has cost as number

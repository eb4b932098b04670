Include:
- "included/*.sql"
Item[s]:
- has cost as number
Part[s]:
- has cost as number

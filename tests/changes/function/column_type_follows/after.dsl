Include:
- "included/*.sql"
Item[s]:
- has cost as big number

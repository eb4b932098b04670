Include:
- "included/*.sql"
Item[s]:
- has cost as number
- has total as number, required

Include:
- "included/*.sql"
Item[s]:
- has price as number, renamed from cost
Part[s]:
- has cost as number

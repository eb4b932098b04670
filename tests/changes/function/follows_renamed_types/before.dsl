Include:
- "included/*.sql"
Enum Phase:
- open
Item[s]:
- has cost as number

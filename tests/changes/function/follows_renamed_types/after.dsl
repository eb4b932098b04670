Include:
- "included/*.sql"
Enum Stage:
- renamed from Phase
- open
Product[s]:
- renamed from Item
- has cost as number

Include:
- "included/*.sql"
Product[s]:
- renamed from Item
- has price as number, renamed from cost

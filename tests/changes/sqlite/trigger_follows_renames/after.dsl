Include:
- "included/*.sql"
Product[s]:
- identified by number, named "first"
- renamed from Item
- has cost as number, renamed from price
Event[s]:
- identified by number, named "second"
- renamed from Log
- has note as long text

Include:
- "included/*.sql"
Item[s]:
- has price as number
Log[s]:
- has note as long text
View Cheap:
- query: `SELECT id, price FROM items WHERE price < 10`

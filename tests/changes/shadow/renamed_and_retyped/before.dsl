Item[s]:
- has cost as number and required
- has seen as local timestamp
- has label as text
- unique index on (label, cost) where `cost > 0`
View Bargain[s]:
- query: `SELECT id, label FROM items WHERE cost < 10`

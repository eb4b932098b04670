Item[s]:
- has cost as number
View Price[s]:
- query: `SELECT id, cost * 2 AS twice FROM items`

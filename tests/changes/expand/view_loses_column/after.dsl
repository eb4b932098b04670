Item[s]:
- has cost as number
View Price[s]:
- query: `SELECT id FROM items`

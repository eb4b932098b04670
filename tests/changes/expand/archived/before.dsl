Item[s]:
- has cost as number and required
- has name as text
Note[s]:
- belongs to Item
View Price[s]:
- query: `SELECT id, cost FROM items`

Item[s]:
- has name as text
View Price[s]:
- query: `SELECT id FROM items`

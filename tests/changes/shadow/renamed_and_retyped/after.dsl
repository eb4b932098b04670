Product[s]:
- renamed from Item
- has price as big number and required, renamed from cost
- has seen as timestamp and indexed
- has label as text
- unique index on (label, price) where `price > 0`
View Bargain[s]:
- query: `SELECT id, label FROM products WHERE price < 10`

Item[s]:
- identified by (code)
- has code as number, auto increment
Part[s]:
- belongs to Item

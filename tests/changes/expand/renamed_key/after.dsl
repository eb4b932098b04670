Item[s]:
- identified by (serial)
- has serial as number, auto increment, renamed from code
Part[s]:
- belongs to Item

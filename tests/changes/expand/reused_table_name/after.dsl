Product[s]:
- renamed from Item
Item[s]:

Shop[s]:
- has name as text
Item[s]:
- belongs to Shop

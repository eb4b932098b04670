Type Price:
- renamed from Money
- holds currency as decimal, renamed from amount
- holds amount as text(3), renamed from currency
Order[s]:
- has total as Price

Type Money:
- holds note as text(3), renamed from currency
- holds rate as decimal
- holds amount as big number
Order[s]:
- has total as Money
- has parts as list of Money

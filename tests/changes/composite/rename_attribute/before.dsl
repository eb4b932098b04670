Type Money:
- holds amount as decimal
- holds currency as text(3)
Order[s]:
- has total as Money

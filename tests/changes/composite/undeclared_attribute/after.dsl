Type Money:
- holds amount as big number
Order[s]:
- has total as Money

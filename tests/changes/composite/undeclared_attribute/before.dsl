Type Money:
- holds amount as number
Order[s]:
- has total as Money

Type Money:
- holds amount as number
- holds currency as text(3)
- holds note as text
Order[s]:
- has total as Money
- has parts as list of Money

Sequence Code:
- counts as number
Ticket[s]:
- has code as number, required, default next of Code

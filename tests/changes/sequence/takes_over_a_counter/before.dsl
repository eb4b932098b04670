Ticket[s]:
- has code as number, auto increment

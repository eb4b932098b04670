Sequence Ticket Number:
- counts from 1000, by 10
- owned by Ticket.code
Ticket[s]:
- has code as big number, default next of Ticket Number

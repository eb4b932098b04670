Sequence Serial Number:
- renamed from Ticket Number
- stored in schema desk
- counts from 1000, by 10
- owned by Ticket.serial
Ticket[s]:
- stored in schema desk
- has serial as big number, default next of Serial Number, renamed from code

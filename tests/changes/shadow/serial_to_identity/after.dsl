Ticket[s]:
- identified by big number, identity
- has title as text

Ticket[s]:
- has title as text

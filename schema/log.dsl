Log for Loans:
- create with tool id and user id
- update with changed fields only

Audit for Tools:
- who created
- who updated
- enforced in database

Log level warning for:
- slow queries over 250 milliseconds

Exclude from logs:
- email

# An example application: a library that lends tools to its members.

Enum Condition:
- new
- worn
- broken

User[s]:
- has email as unique text and required
- has name as text(80) and required
- has is trusted as boolean
- has created at as timestamp
- has many Loans

Tool[s]:
- has name as text(80) and required
- has description as long text
- has condition as Condition and required, default new
- has deposit as decimal
- has is listed as boolean
- has created at as timestamp
- has many Loans
- has many Labels

Label[s]:
- has name as unique text(40) and required
- has many Tools

Loan[s]:
- belongs to User, required
- belongs to Tool, required
- has created at as timestamp
- has due at as timestamp and required
- has returned at as timestamp
- unique index on (tool) where `returned_at IS NULL`, named one_open_loan

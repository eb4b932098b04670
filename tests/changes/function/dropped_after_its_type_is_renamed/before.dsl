Include:
- "included/*.sql"
Enum Phase:
- open

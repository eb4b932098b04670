Include:
- "included/*.sql"
Enum Phase:
- open
- void
Order[s]:
- has stage as Phase
- has note as text

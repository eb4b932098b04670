Include:
- "included/*.sql"
Enum Phase:
- open
- cancelled, renamed from void
Order[s]:
- has stage as Phase
- has note as text

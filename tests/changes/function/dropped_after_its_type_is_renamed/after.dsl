Include:
- "included/*.sql"
Enum Stage:
- renamed from Phase
- open

Include:
- "included/*.sql"
Left[s]:
- renamed from Right
Right[s]:
- renamed from Left

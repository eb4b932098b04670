Include:
- "included/*.sql"
Left[s]:
Right[s]:

Include:
- "included/*.sql"
Note[s]:

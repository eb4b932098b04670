Include:
- "included/*.sql"
Task[s]:
- has state as text and required and indexed, default "Open"

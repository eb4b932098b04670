Include:
- "included/*.sql"
Task[s]:
- has state as State and required and indexed, default open, converted by `tidy(tasks.state)::state`
Enum State:
- open
- done

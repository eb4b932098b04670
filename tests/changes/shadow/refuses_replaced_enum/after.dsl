Enum State:
- open
Task[s]:
- has state as State

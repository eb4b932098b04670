Enum State:
- open
- done
Task[s]:
- has state as State

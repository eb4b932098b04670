Task[s]:
- has state as long text, default "open"

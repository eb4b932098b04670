Note[s]:
- identified by number, named "first"
- has timestamps
- has body as long text

Memo[s]:
- identified by number, named "first"
- renamed from Note
- has timestamps
- has body as long text

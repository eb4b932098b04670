Include:
- "included/*.sql"
Item[s]:
- has price as number
Log[s]:
- has remark as long text, renamed from note

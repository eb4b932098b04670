Item[s]:
- has price as number, renamed from cost

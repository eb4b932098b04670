Item[s]:
- has price as number and required and unique, renamed from cost

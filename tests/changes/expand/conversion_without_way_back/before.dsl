Item[s]:
- has price as decimal

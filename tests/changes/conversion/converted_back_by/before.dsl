Item[s]:
- has price as real

Sale[s]:
- has price as number

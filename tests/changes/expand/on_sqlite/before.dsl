Item[s]:
- has cost as number

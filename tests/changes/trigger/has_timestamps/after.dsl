Item[s]:
- has cost as number
- has timestamps

Item[s]:
- has cost as number and required and unique

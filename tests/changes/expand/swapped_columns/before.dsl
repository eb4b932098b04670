Item[s]:
- has low as number
- has high as number

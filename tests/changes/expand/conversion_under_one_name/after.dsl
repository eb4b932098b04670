Item[s]:
- has price as number, converted by `round(price * 100)`

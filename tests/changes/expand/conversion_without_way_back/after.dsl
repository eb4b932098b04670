Item[s]:
- has cents as number, renamed from price, converted by `round(cents * 100)`

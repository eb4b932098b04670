Item[s]:
- has cents as number, renamed from price, converted by `round(cents * 100)`, converted back by `cents / 100.0`

Sale[s]:
- has price as big number, converted by `price * rate`
- has rate as number, default 2

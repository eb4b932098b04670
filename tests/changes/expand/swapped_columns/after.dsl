Item[s]:
- has high as number, renamed from low
- has low as number, renamed from high

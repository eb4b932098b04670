Domain Rank:
- based on number, required
User[s]:
- has name as text
- has rank as Rank, filled with `length(name)`

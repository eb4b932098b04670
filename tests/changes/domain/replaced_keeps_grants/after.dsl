Domain Rank:
- based on big number
User[s]:
- has rank as Rank

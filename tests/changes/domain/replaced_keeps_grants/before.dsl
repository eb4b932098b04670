Domain Rank:
- based on number
User[s]:
- has rank as Rank

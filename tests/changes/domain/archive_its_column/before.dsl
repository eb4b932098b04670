Domain Rank:
- based on number, required
Type Place:
- holds town as text
User[s]:
- has name as text
- has rank as Rank
- has home as Place

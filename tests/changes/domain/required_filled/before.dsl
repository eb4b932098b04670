Domain Rank:
- based on number, required
User[s]:
- has name as text

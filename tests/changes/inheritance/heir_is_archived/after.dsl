Place[s]:
- has name as text
- has size as number
- check positive: `size > 0`

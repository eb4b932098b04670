Place[s]:
- has name as text
- has size as number
- check positive: `size > 0`
Town[s]:
- inherits from Place
- identified by (id)
- has mayor as text
- index on (size)

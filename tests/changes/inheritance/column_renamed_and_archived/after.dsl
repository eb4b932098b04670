Place[s]:
- has area as number, renamed from size
- check positive: `area > 0`
Town[s]:
- inherits from Place
- identified by (id)
- has mayor as text
- index on (area)

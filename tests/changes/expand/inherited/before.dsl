Place[s]:
- has name as text
Town[s]:
- inherits from Place
- has mayor as text

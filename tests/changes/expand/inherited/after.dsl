Place[s]:
- has title as text, renamed from name
Town[s]:
- inherits from Place
- has mayor as text

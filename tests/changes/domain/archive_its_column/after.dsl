User[s]:
- has name as text

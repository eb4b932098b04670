Sale[s]:
- has code as text(40) and unique
- check has code: `length(code) > 0`

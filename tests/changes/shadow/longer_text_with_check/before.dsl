Sale[s]:
- has code as text(20) and unique
- check has code: `length(code) > 0`

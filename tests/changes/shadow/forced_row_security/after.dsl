Team[s]:
- identified by big number
- has name as text
- row security forced
Note[s]:
- belongs to Team, on delete set null
- row security forced

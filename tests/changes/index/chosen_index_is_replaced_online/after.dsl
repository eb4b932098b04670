Item[s]:
- has code as number and required
- has note as text
- unique index on (code, id), named by code
- replica identity index by code
- clustered on by code

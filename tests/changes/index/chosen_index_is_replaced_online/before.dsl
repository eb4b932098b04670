Item[s]:
- has code as number and required
- has note as text
- unique index on (code), named by code
- replica identity index by code
- clustered on by code

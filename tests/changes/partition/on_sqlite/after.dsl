Event[s]:
- identified by (id, day)
- has day as date and required
- has size as number
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
Place[s]:
- has name as text
- unlogged
- replica identity full
- unique on (name), including (id)
- stored with `fillfactor = 70`
Town[s]:
- inherits from Place

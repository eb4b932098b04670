Event[s]:
- identified by (id, day)
- has day as date and required
- has size as number
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
- partition y2: `FROM ('2022-01-01') TO ('2023-01-01')`
- index on (size) where `size > 0`

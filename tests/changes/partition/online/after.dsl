Size[s]:
- has name as text
Event[s]:
- identified by (id, day)
- has day as date and required
- has size as number and required, filled with 1
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
- index on (size)
- unique on (size, id, day)
- (size) refers to Size
- check positive: `size > 0`
Second:
- partition of Event: `FROM ('2022-01-01') TO ('2023-01-01')`
- partitioned by hash (id)
- partition all: `WITH (MODULUS 1, REMAINDER 0)`

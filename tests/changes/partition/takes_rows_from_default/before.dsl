Event[s]:
- identified by (id, day)
- has day as date and required
- has size as number
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
- partition rest: default
Ticket[s]:
- has event id as number
- has day as date
- (event id, day) refers to Event, on delete cascade

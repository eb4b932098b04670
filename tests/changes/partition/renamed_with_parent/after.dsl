Visit[s]:
- renamed from Event[s]
- stored in schema log
- identified by (id, day)
- has day as date and required
- has weight as number, renamed from size
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
- partition second: `FROM ('2022-01-01') TO ('2023-01-01')`, renamed from "events_y2"
- index on (weight)

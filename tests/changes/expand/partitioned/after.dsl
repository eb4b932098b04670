Event[s]:
- identified by (id, day)
- has day as number and required
- has weight as number, renamed from size, default 1
- unique on (weight, day)
- partitioned by range (day)
- partition early: `FROM (0) TO (10)`
- partition late: `FROM (10) TO (20)`

Event[s]:
- identified by (id, at)
- has at as number and required, renamed from day
- has size as number, default 1
- unique on (size, at)
- partitioned by range (at)
- partition early: `FROM (0) TO (10)`
- partition late: `FROM (10) TO (20)`

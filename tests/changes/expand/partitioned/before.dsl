Event[s]:
- identified by (id, day)
- has day as number and required
- has size as number, default 1
- unique on (size, day)
- partitioned by range (day)
- partition early: `FROM (0) TO (10)`
- partition late: `FROM (10) TO (20)`

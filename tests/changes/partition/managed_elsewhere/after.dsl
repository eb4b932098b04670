Event[s]:
- identified by (id, day)
- has day as date and required
- has size as big number, indexed
- partitioned by range (day)
- partitions managed elsewhere

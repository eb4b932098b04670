Event[s]:
- has day as date and required
- has size as number
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
- partition listed: `IN (1)`
- partition again: `FROM ('2021-01-01') TO ('2021-02-01')`
Extra:
- partition of Event: default
- has more as text

Site[s]:
- identified by big number
Visit[s]:
- has number as big number and required
- has day as date and required
- identified by (number, day)
- belongs to Site
- check counted: `number > 0`
- partitioned by range (day)
- partition old: `FROM (MINVALUE) TO ('2026-01-01')`
Recent Visit[s]:
- partition of Visit: default
- partitioned by hash (day)
- partition all: `WITH (MODULUS 1, REMAINDER 0)`
- index on (number descending)

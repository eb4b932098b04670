Visit[s]:
- has seen at as local timestamp, default now in utc

Visit[s]:
- has seen at as local timestamp

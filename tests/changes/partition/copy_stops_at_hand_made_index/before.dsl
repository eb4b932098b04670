Event[s]:
- identified by (id, day)
- has day as date and required
- has size as number

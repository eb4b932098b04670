Note[s]:
- has body as text

Domain Email:
- based on text(80), required, default "a@b"
- check has at: `VALUE ~ '@'`
Domain Work Email:
- based on Email
User[s]:
- has mail as Email
- has others as list of Work Email

Domain Address:
- renamed from Email
- stored in schema post
- based on text(80), required, default "a@b"
- check is whole: `VALUE ~ '@'`, renamed from has at
Domain Work Email:
- based on Address
User[s]:
- has mail as Address
- has others as list of Work Email

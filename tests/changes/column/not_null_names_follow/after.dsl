Member[s]:
- renamed from Users
- has title as text, required, renamed from name
- has mail as text, required by constraint has mail

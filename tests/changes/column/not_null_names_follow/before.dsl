User[s]:
- has name as text, required
- has mail as text, required by constraint has mail

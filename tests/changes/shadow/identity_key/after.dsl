Folder[s]:
- identified by big number, always identity, from 10, by 5
- has name as text
- belongs to Folder as parent, on delete cascade, on update cascade
- unique on (parent, name)

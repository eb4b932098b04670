INSERT INTO folders (name) VALUES ('root');
INSERT INTO folders (name, parent_id) VALUES ('a', 10), ('b', 15), ('gone', 10);
DELETE FROM folders WHERE name = 'gone';

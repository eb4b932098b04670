INSERT INTO memos (body) VALUES ('a');

INSERT INTO tasks (state) VALUES ('Open'), (' DONE ');

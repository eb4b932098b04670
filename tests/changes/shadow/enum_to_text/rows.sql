INSERT INTO tasks (state) VALUES ('open'), ('done'), (NULL);

INSERT INTO events (day, size) VALUES (1, 5), (11, 6);

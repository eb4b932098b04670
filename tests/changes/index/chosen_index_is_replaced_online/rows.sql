INSERT INTO items (code) VALUES (1);

INSERT INTO items (cost) VALUES (5);

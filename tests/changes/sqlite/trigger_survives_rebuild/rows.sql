INSERT INTO items (price) VALUES (5);
INSERT INTO items (price) VALUES (NULL);

INSERT INTO items (price) VALUES (1.5), (NULL);

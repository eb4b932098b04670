INSERT INTO items (cost) VALUES (5);
INSERT INTO notes (item_id) VALUES (1);

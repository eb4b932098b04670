INSERT INTO shops (name) VALUES ('a');
INSERT INTO items (shop_id) VALUES (1);

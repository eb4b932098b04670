after_up() { try "INSERT INTO products (id, price) VALUES (9, 0) RETURNING price" 1; }
after_down() { try "INSERT INTO items (id, cost) VALUES (9, 0) RETURNING cost" 1; }

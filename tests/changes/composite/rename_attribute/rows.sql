INSERT INTO orders (total) VALUES ('(1.5,EUR)');

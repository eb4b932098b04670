INSERT INTO users (name, mail) VALUES ('a', 'b');

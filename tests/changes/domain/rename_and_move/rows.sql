INSERT INTO users (mail, others) VALUES ('x@y', '{z@y}');

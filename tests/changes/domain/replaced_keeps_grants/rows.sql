INSERT INTO users (rank) VALUES (3);

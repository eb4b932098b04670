INSERT INTO users (rank, home) VALUES (3, '(Bonn)');

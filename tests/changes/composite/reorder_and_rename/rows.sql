INSERT INTO orders (total, parts) VALUES ('(1,EUR,a)', '{"(2,,b)",NULL}'), ('(,,)', '{}'), (NULL, NULL);

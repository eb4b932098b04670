INSERT INTO sales (code) VALUES ('a'), ('B'), (NULL);

INSERT INTO sales (code) VALUES ('a'), (NULL);

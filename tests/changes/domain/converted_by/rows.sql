INSERT INTO prices (amount) VALUES (1.25), (NULL);

INSERT INTO places (name) VALUES ('hill');
INSERT INTO towns (name) VALUES ('port');

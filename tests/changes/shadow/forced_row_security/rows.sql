INSERT INTO teams (name) VALUES ('red'), ('blue');
INSERT INTO notes (team_id) VALUES (1), (2), (NULL);

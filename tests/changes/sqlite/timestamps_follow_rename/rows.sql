INSERT INTO notes (created_at, updated_at) VALUES ('2020-01-01', '2020-01-01');

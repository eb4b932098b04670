INSERT INTO events (day, note) VALUES ('2021-05-01', 'kept');

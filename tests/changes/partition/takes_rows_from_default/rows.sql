INSERT INTO events (day, size) VALUES ('2021-05-01', 1), ('2022-05-01', 2);
INSERT INTO tickets (event_id, day) SELECT id, day FROM events;

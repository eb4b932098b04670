INSERT INTO events (day, size) VALUES ('2021-05-01', 1), ('2022-05-01', 2);
CREATE INDEX by_hand ON events (size);

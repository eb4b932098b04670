INSERT INTO events (day, size) VALUES ('2021-05-01', 1), ('2022-05-01', 2);

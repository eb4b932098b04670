INSERT INTO items (cost, seen, label) VALUES (5, '2026-03-29 01:30', 'a'), (50, NULL, 'b');

INSERT INTO towns (name, size, mayor) VALUES ('Ely', 2, 'Ann');

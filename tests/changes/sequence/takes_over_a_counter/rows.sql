INSERT INTO tickets DEFAULT VALUES;
SELECT setval('tickets_code_seq', 40);

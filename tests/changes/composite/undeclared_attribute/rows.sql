ALTER TYPE public.money ADD ATTRIBUTE note text;
INSERT INTO orders (total) VALUES ('(1,a)');

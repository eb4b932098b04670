CREATE PROCEDURE cancel() LANGUAGE plpgsql AS $$BEGIN UPDATE orders SET stage = 'void'; END$$;

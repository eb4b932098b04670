SELECT nextval('used'), nextval('behind');

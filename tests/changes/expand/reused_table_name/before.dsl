Item[s]:

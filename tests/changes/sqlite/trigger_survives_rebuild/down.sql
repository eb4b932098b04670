CREATE TABLE "_rebuild:items" (
  "id" INTEGER NOT NULL CONSTRAINT "items_pkey" PRIMARY KEY AUTOINCREMENT,
  "price" INTEGER
);

/* The migration stops if the copy lacks any part of the table but these. */
PRAGMA framework_replaces = '"items" ("price" INTEGER NOT NULL)';

INSERT INTO "_rebuild:items" ("id", "price")
SELECT "id", "price" FROM "items";

/* The counter goes on from where it was. */
UPDATE sqlite_sequence SET seq = max(seq, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'items'), 0)) WHERE name = '_rebuild:items';

/* Views and other tables go on naming the table while it is swapped. */
PRAGMA legacy_alter_table = ON;
DROP TABLE "items";
ALTER TABLE "_rebuild:items" RENAME TO "items";
PRAGMA legacy_alter_table = OFF;

CREATE TABLE "_rebuild:logs" (
  "id" INTEGER NOT NULL CONSTRAINT "logs_pkey" PRIMARY KEY AUTOINCREMENT,
  "note" TEXT
);

/* The migration stops if the copy lacks any part of the table but these. */
PRAGMA framework_replaces = '"logs" ("note" TEXT DEFAULT ''none'')';

INSERT INTO "_rebuild:logs" ("id", "note")
SELECT "id", "note" FROM "logs";

/* The counter goes on from where it was. */
UPDATE sqlite_sequence SET seq = max(seq, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'logs'), 0)) WHERE name = '_rebuild:logs';

/* Views and other tables go on naming the table while it is swapped. */
PRAGMA legacy_alter_table = ON;
DROP TABLE "logs";
ALTER TABLE "_rebuild:logs" RENAME TO "logs";
PRAGMA legacy_alter_table = OFF;

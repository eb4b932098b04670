ALTER TABLE "items" RENAME COLUMN "price" TO "cents";

/* framework:data */

CREATE TABLE "_rebuild:items" (
  "id" INTEGER NOT NULL CONSTRAINT "items_pkey" PRIMARY KEY AUTOINCREMENT,
  "cents" INTEGER
);

/* The migration stops if the copy lacks any part of the table but these. */
PRAGMA framework_replaces = '"items" ("cents" REAL)';

/* [FRAMEWORK:LOSSY] change type of items.cents from real to integer: the old values are replaced. */
INSERT INTO "_rebuild:items" ("id", "cents")
SELECT "id", (round(cents * 100)) FROM "items";

/* The counter goes on from where it was. */
UPDATE sqlite_sequence SET seq = max(seq, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'items'), 0)) WHERE name = '_rebuild:items';

/* Views and other tables go on naming the table while it is swapped. */
PRAGMA legacy_alter_table = ON;
DROP TABLE "items";
ALTER TABLE "_rebuild:items" RENAME TO "items";
PRAGMA legacy_alter_table = OFF;

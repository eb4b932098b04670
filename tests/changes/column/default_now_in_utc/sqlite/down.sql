CREATE TABLE "_rebuild:visits" (
  "id" INTEGER NOT NULL CONSTRAINT "visits_pkey" PRIMARY KEY AUTOINCREMENT,
  "seen_at" TIMESTAMP
);

/* The migration stops if the copy lacks any part of the table but these. */
PRAGMA framework_replaces = '"visits" ("seen_at" TIMESTAMP DEFAULT CURRENT_TIMESTAMP)';

INSERT INTO "_rebuild:visits" ("id", "seen_at")
SELECT "id", "seen_at" FROM "visits";

/* The counter goes on from where it was. */
UPDATE sqlite_sequence SET seq = max(seq, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'visits'), 0)) WHERE name = '_rebuild:visits';

/* Views and other tables go on naming the table while it is swapped. */
PRAGMA legacy_alter_table = ON;
DROP TABLE "visits";
ALTER TABLE "_rebuild:visits" RENAME TO "visits";
PRAGMA legacy_alter_table = OFF;

CREATE TABLE "_rebuild:items" (
  "id" INTEGER NOT NULL CONSTRAINT "items_pkey" PRIMARY KEY AUTOINCREMENT,
  "shop_id" INTEGER,
  CONSTRAINT "items_shop_id_fkey" FOREIGN KEY ("shop_id") REFERENCES "shops" ("id")
);

/* The migration stops if the copy lacks any part of the table but these. */
PRAGMA framework_replaces = '"items" (FOREIGN KEY ("shop_id") REFERENCES "shops" ("id") DEFERRABLE INITIALLY DEFERRED)';

INSERT INTO "_rebuild:items" ("id", "shop_id")
SELECT "id", "shop_id" FROM "items";

/* The counter goes on from where it was. */
UPDATE sqlite_sequence SET seq = max(seq, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'items'), 0)) WHERE name = '_rebuild:items';

/* Views and other tables go on naming the table while it is swapped. */
PRAGMA legacy_alter_table = ON;
DROP TABLE "items";
ALTER TABLE "_rebuild:items" RENAME TO "items";
PRAGMA legacy_alter_table = OFF;

CREATE INDEX IF NOT EXISTS "idx_items_shop_id" ON "items" ("shop_id");

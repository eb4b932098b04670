/* data.sql copies values once, in the first step, and their source goes in the last. What the
 * application wrote to the source in between would be lost, so triggers refuse that. */
#ifndef MIGRATE_ONLINE_FROZEN_H
#define MIGRATE_ONLINE_FROZEN_H

#include "migrate/online/edit.h"

/* The tables and columns among the changes of ONLINE_DROP that need such a trigger. */
ObjectList frozen_find(const OnlineEdit *edit, const ChangeList *drops);
void frozen_write(Writer *writer, const Object *source);
void frozen_write_removal(Writer *writer, const Object *source);

#endif

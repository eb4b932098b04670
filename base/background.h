/* Work that goes on in a thread while the caller waits for something else.
 *
 * The work gets an arena of its own, which lasts as long as the caller's. If that runs out of
 * memory, or no thread can be started, the work is simply not done. So it has to be work that the
 * caller can do itself afterwards. */
#ifndef BASE_BACKGROUND_H
#define BASE_BACKGROUND_H

#include "base/arena.h"

typedef struct Background Background;
typedef void BackgroundWork(Arena *arena, void *data);

Background *background_start(Arena *arena, BackgroundWork *work, void *data);
/* Waits for the work to end. Freeing the caller's arena does that too. */
void background_finish(Background *background);

#endif

#include "migrate/sql/brief_lock.h"

#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/words.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *pattern, *mode;
    bool stops_vacuum;
} modes[] = {
    {"$", "ACCESS EXCLUSIVE", true},
    {"in access exclusive mode $", "ACCESS EXCLUSIVE", true},
    {"in exclusive mode $", "EXCLUSIVE", true},
    {"in share row exclusive mode $", "SHARE ROW EXCLUSIVE", true},
    {"in share mode $", "SHARE", true},
    {"in share update exclusive mode $", "SHARE UPDATE EXCLUSIVE", true},
    {"in row exclusive mode $", "ROW EXCLUSIVE", false},
    {"in row share mode $", "ROW SHARE", false},
    {"in access share mode $", "ACCESS SHARE", false},
};

bool brief_lock_read(Arena *arena, const char *sql, BriefLock *lock) {
    *lock = (BriefLock){0};
    if (strncasecmp(sql, BRIEF_LOCK, strlen(BRIEF_LOCK)) != 0) {
        return false;
    }
    SqlTokens rest = words_of(arena, sql);
    words_take(&rest, "lock");
    words_take(&rest, "table");
    do {
        LockedName name = {.is_only = words_take(&rest, "only")};
        name.name = words_take_quoted(arena, &rest);
        if (name.name == NULL) {
            return false;
        }
        VECTOR_PUSH(arena, lock->names, name);
    } while (words_take(&rest, ","));
    for (size_t index = 0; index < COUNT_OF(modes); index++) {
        if (tokens_match(&rest, modes[index].pattern)) {
            lock->mode = modes[index].mode;
            lock->stops_vacuum = modes[index].stops_vacuum;
            return true;
        }
    }
    return false;
}

/* The folders that a private server's user must own. Failures are LOCAL005. */
#ifndef RUNTIME_LOCAL_FOLDERS_H
#define RUNTIME_LOCAL_FOLDERS_H

#include "runtime/local/programs.h"

/* Reports errno for `path`, and returns false. */
bool folders_fail(Context *context, const char *path);
/* Opens a folder, making it if need be, and leaves it to the account alone, with all that is in
 * it. Returns a descriptor for the caller to close, or -1. */
int folders_claim(Context *context, const char *path, Account account);
/* Makes the folder for the socket of the server on the open data folder. Its path is short, and
 * the same from one start to the next. */
const char *folders_make_for_socket(Context *context, const char *data_folder, int data,
                                    Account account);

#endif

#include "runtime/local/folders.h"

#include "base/file.h"
#include "base/hash.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    OPEN_FOLDER = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC,
};

bool folders_fail(Context *context, const char *path) {
    int cause = errno;
    Diagnostic *error =
        context_error(context, LOCAL005, (Span){0}, "the local database cannot use %s: %s", path,
                      strerror(cause));
    if (cause == EACCES || cause == EPERM)
        error->hint = "Run the command as the user who owns it, or choose a database with "
                      "--database.";
    return false;
}

/* Works by descriptor and never follows a link. The folder itself goes last, so that its owner
 * vouches for the rest. */
static bool hand_over(int folder, Account account) {
    DIR *listing = fdopendir(openat(folder, ".", OPEN_FOLDER));
    if (listing == NULL)
        return false;
    bool is_done = true;
    for (const struct dirent *entry; is_done && (entry = readdir(listing)) != NULL;) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        int inner = openat(folder, entry->d_name, OPEN_FOLDER);
        if (inner >= 0) {
            is_done = hand_over(inner, account);
            close(inner);
        } else {
            is_done = fchownat(folder, entry->d_name, account.user, account.group,
                               AT_SYMLINK_NOFOLLOW) == 0;
        }
    }
    closedir(listing);
    return is_done && fchown(folder, account.user, account.group) == 0;
}

int folders_claim(Context *context, const char *path, Account account) {
    int folder = mkdir(path, S_IRWXU) == 0 || errno == EEXIST ? open(path, OPEN_FOLDER) : -1;
    struct stat status;
    if (folder >= 0 && fstat(folder, &status) == 0) {
        /* What root makes or copies is root's, and root may give it away. */
        bool is_ours = status.st_uid == account.user;
        errno = EPERM;
        if (!is_ours && status.st_uid == geteuid())
            is_ours = hand_over(folder, account);
        if (is_ours && fchmod(folder, S_IRWXU) == 0)
            return folder;
    }
    folders_fail(context, path);
    if (folder >= 0)
        close(folder);
    return -1;
}

/* A socket's path has at most 107 bytes, so it cannot lie in the project. TMPDIR is not used: it
 * differs between shells, and the URL should not. The inode tells a project from a deleted one at
 * the same path whose server has yet to notice. */
const char *folders_make_for_socket(Context *context, const char *data_folder, int data,
                                    Account account) {
    Arena *arena = context->arena;
    struct stat status;
    if (fstat(data, &status) != 0) {
        folders_fail(context, data_folder);
        return NULL;
    }
    const char *identity = arena_format(arena, "%u %llu %s", account.user,
                                        (unsigned long long)status.st_ino, data_folder);
    const char *path =
        arena_format(arena, "/tmp/framework-%.16s", hash_hex(arena, identity, strlen(identity)));
    int folder = folders_claim(context, path, account);
    if (folder < 0)
        return NULL;
    close(folder);
    return path;
}

#include "base/file.h"

#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MEBIBYTE = 1024 * 1024,
    LARGEST_FILE = 256 * MEBIBYTE,
    OPEN_FOLDERS = 16
};

char *path_join(Arena *arena, const char *folder, const char *name) {
    if (name[0] == '/' || text_equal(folder, ".")) {
        return arena_copy(arena, name);
    }
    return arena_format(arena, "%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", name);
}

char *path_parent(Arena *arena, const char *path) {
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/') {
        length--;
    }
    const char *slash = memrchr(path, '/', length);
    if (!slash) {
        return arena_copy(arena, ".");
    }
    return arena_copy_bytes(arena, path, slash == path ? 1 : (size_t)(slash - path));
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool file_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool fail(Context *context, Code code, const char *verb, const char *path, int error) {
    bool is_full = error == ENOSPC || error == EDQUOT || error == EFBIG;
    context_error(context, code, NO_SPAN, "cannot %s %s: %s", verb, path, strerror(error))->hint =
        is_full ? "Free some disk space and try again." : "Check the path and its permissions.";
    return false;
}

static bool read_all(Context *context, const char *path, int descriptor, Buffer *bytes) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return fail(context, FILE001, "read", path, errno);
    }
    if (!S_ISREG(status.st_mode)) {
        context_error(context, FILE001, NO_SPAN, "cannot read %s: it is not a regular file", path)
            ->hint = "Put a file in its place.";
        return false;
    }
    if (status.st_size > LARGEST_FILE) {
        context_error(context, FILE004, NO_SPAN, "%s is larger than the limit of %d MiB", path,
                      LARGEST_FILE / MEBIBYTE)
            ->hint = "Split it, or load bulk data outside the migrations.";
        return false;
    }
    size_t size = (size_t)status.st_size;
    *bytes = (Buffer){context->arena, arena_grow(context->arena, NULL, 0, size + 1), 0, size + 1};
    while (bytes->length < size) {
        ssize_t count = read(descriptor, bytes->data + bytes->length, size - bytes->length);
        if (count == 0) {
            break;
        }
        if (count < 0 && errno != EINTR) {
            return fail(context, FILE001, "read", path, errno);
        }
        bytes->length += count > 0 ? (size_t)count : 0;
    }
    bytes->data[bytes->length] = '\0';
    return true;
}

bool file_read(Context *context, const char *path, Buffer *bytes) {
    /* Without O_NONBLOCK, opening a named pipe would wait for ever. */
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return fail(context, FILE001, "read", path, errno);
    }
    bool is_read = read_all(context, path, descriptor, bytes);
    close(descriptor);
    return is_read;
}

bool file_list(Context *context, const char *folder, Strings *names) {
    *names = (Strings){0};
    DIR *stream = opendir(folder);
    if (!stream) {
        return fail(context, FILE001, "list", folder, errno);
    }
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(stream);
        if (!entry) {
            break;
        }
        if (!text_equal(entry->d_name, ".") && !text_equal(entry->d_name, "..")) {
            VECTOR_PUSH(context->arena, *names, arena_copy(context->arena, entry->d_name));
        }
    }
    int error = errno;
    closedir(stream);
    strings_sort(names);
    return error == 0 || fail(context, FILE001, "list", folder, error);
}

bool file_make_folder(Context *context, const char *path) {
    if (file_is_folder(path)) {
        return true;
    }
    const char *parent = path_parent(context->arena, path);
    if (!text_equal(parent, path) && !file_make_folder(context, parent)) {
        return false;
    }
    int error = mkdir(path, 0777) == 0 ? 0 : errno;
    return error == 0 || file_is_folder(path) || fail(context, FILE002, "create", path, error);
}

/* Returns 0 or an errno. A `model` gives the file its mode. */
static int write_all(const char *path, const struct stat *model, const char *bytes, size_t length) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return errno;
    }
    int error = model && fchmod(descriptor, model->st_mode & 07777U) != 0 ? errno : 0;
    for (size_t written = 0; error == 0 && written < length;) {
        ssize_t count = write(descriptor, bytes + written, length - written);
        error = count < 0 && errno != EINTR ? errno : 0;
        written += count > 0 ? (size_t)count : 0;
    }
    if (error == 0 && fsync(descriptor) != 0) {
        error = errno;
    }
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

bool file_write(Context *context, const char *path, const char *bytes, size_t length) {
    int error = write_all(path, NULL, bytes, length);
    return error == 0 || fail(context, FILE002, "write", path, error);
}

bool file_replace(Context *context, const char *path, const char *bytes, size_t length) {
    Arena *arena = context->arena;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    /* A link stays a link: the file behind it is replaced. */
    char *resolved = exists ? realpath(path, NULL) : NULL;
    if (resolved) {
        arena_defer(arena, free, resolved);
    }
    const char *target = resolved ? resolved : path;
    const char *folder = path_parent(arena, target);
    const char *temporary =
        path_join(arena, folder, arena_format(arena, ".%s.%ld", path_name(target), (long)getpid()));
    int error = write_all(temporary, exists ? &status : NULL, bytes, length);
    if (error == 0 && rename(temporary, target) != 0) {
        error = errno;
    }
    if (error != 0) {
        unlink(temporary);
        return fail(context, FILE002, "write", path, error);
    }
    return file_sync_folder(context, folder);
}

bool file_rename(Context *context, const char *from, const char *to) {
    if (rename(from, to) != 0) {
        return fail(context, FILE002, "write", to, errno);
    }
    return file_sync_folder(context, path_parent(context->arena, to));
}

bool file_sync_folder(Context *context, const char *folder) {
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) {
        return fail(context, FILE002, "flush", folder, errno);
    }
    /* Some file systems cannot flush a folder, and say so with EINVAL. */
    int error = fsync(descriptor) != 0 && errno != EINVAL ? errno : 0;
    close(descriptor);
    return error == 0 || fail(context, FILE002, "flush", folder, error);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    return remove(path) == 0 || errno == ENOENT ? 0 : -1;
}

bool file_remove(Context *context, const char *path) {
    return nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT ||
           fail(context, FILE002, "remove", path, errno);
}

#include "migrate/compile/folder.h"

#include "base/file.h"
#include "base/map.h"
#include "base/source.h"
#include "base/text.h"

#include <limits.h>

struct SchemaFolder {
    Arena *arena;
    const char *path;
    bool is_in_memory;
    Map texts;    /* in memory: by name */
    Map listings; /* in memory: the Strings of each subfolder */
    /* On disk, without symbolic links. NULL for what does not exist. */
    const char *real_root;
    const char *real_path;
    const char *real_migrations;
    const char *real_generated;
};

static const char *resolve(Arena *arena, const char *path) {
    char resolved[PATH_MAX];
    return arena_copy(arena, realpath(path, resolved));
}

static void list_in_parent(SchemaFolder *folder, const char *name) {
    const char *parent = path_parent(folder->arena, name);
    Strings *listing = map_get(&folder->listings, parent);
    if (listing == NULL) {
        listing = ARENA_NEW(folder->arena, Strings);
        map_put(&folder->listings, parent, listing);
        if (!text_equal(parent, ".") && !text_equal(parent, "/")) {
            list_in_parent(folder, parent);
        }
    }
    VECTOR_PUSH(folder->arena, *listing, path_name(name));
}

SchemaFolder *folder_open(Arena *arena, const Project *project, const SchemaTexts *texts) {
    SchemaFolder *folder = ARENA_NEW(arena, SchemaFolder);
    *folder = (SchemaFolder){arena, project->schema_folder, texts != NULL,
                             .texts = {.arena = arena}, .listings = {.arena = arena}};
    if (texts != NULL) {
        VECTOR_EACH(text, *texts) {
            map_put(&folder->texts, text->name, text->text);
            list_in_parent(folder, text->name);
        }
    } else {
        folder->real_root = resolve(arena, project->root);
        folder->real_path = resolve(arena, project->schema_folder);
        folder->real_migrations = resolve(arena, project->migrations_folder);
        folder->real_generated = resolve(arena, project->generated_folder);
    }
    return folder;
}

const char *folder_path(const SchemaFolder *folder, const char *name) {
    return text_equal(name, ".") ? folder->path : path_join(folder->arena, folder->path, name);
}

static bool is_within(const char *path, const char *folder) {
    if (folder == NULL || !text_starts_with(path, folder)) {
        return false;
    }
    char next = path[strlen(folder)];
    return next == '\0' || next == '/' || text_equal(folder, "/");
}

FolderEntry folder_entry(const SchemaFolder *folder, const char *name) {
    if (folder->is_in_memory) {
        return (FolderEntry){map_get(&folder->texts, name) != NULL      ? ENTRY_FILE
                             : map_get(&folder->listings, name) != NULL ? ENTRY_FOLDER
                                                                        : ENTRY_ABSENT,
                             name};
    }
    const char *real = resolve(folder->arena, folder_path(folder, name));
    if (real == NULL) {
        return (FolderEntry){ENTRY_ABSENT, name};
    }
    /* The settings may put the schema folder outside the project's. */
    if (!is_within(real, folder->real_root) && !is_within(real, folder->real_path)) {
        return (FolderEntry){ENTRY_OUTSIDE, real};
    }
    if (!text_equal(real, folder->real_path) &&
        (text_equal(real, folder->real_migrations) || text_equal(real, folder->real_generated))) {
        return (FolderEntry){ENTRY_OUTPUT, real};
    }
    return (FolderEntry){file_is_folder(real) ? ENTRY_FOLDER : ENTRY_FILE, real};
}

bool folder_list(Context *context, const SchemaFolder *folder, const char *name, Strings *parts) {
    if (!folder->is_in_memory) {
        return file_list(context, folder_path(folder, name), parts);
    }
    Strings *listing = map_get(&folder->listings, name);
    *parts = listing != NULL ? *listing : (Strings){0};
    strings_sort(parts);
    return true;
}

const Source *folder_read(Context *context, const SchemaFolder *folder, const char *name) {
    const char *path = folder_path(folder, name);
    const char *text = map_get(&folder->texts, name);
    const Source *source = text != NULL ? source_decode(context, path, text, strlen(text))
                                        : source_read(context, path);
    return source != NULL && source_check_merged(context, source) ? source : NULL;
}

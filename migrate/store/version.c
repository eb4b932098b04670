#include "migrate/store/version.h"

#include <inttypes.h>

json_object *version_read_source(Context *context, Arena *scratch, const Source *source) {
    Context trial = {.arena = scratch};
    json_object *root = json_read_source(&trial, source, MIG009);
    if (root == NULL) {
        /* Once more, for a diagnostic that outlives the scratch arena. */
        json_read_source(context, source, MIG009);
        return NULL;
    }
    int64_t version = json_get_integer(root, "version", 0);
    if (version > FORMAT_VERSION) {
        context_error(context, MIG011, NO_SPAN,
                      "%s has format version %" PRId64 ", and this program reads up to %d",
                      source->path, version, FORMAT_VERSION)
            ->hint = "Upgrade framework to the release that wrote it, or a later one.";
        return NULL;
    }
    if (version < 1) {
        context_error(context, MIG009, NO_SPAN, "%s has no valid \"version\"", source->path)->hint =
            "Add \"version\": 1, as a number.";
        return NULL;
    }
    return root;
}

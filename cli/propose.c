#include "cli/propose.h"

#include "base/file.h"
#include "base/text.h"
#include "cli/output.h"
#include "config/layout.h"

enum {
    MOST_LINES = 40,
    MOST_REMADE = 5
};

static const char *const class_names[] = {
    [CLASS_SAFE] = "safe", [CLASS_BLOCKING] = "blocking", [CLASS_LOSSY] = "lossy"};

/* A long list of safe changes is cut short, so that the others stand out. */
static void show_changes(Invocation *invocation, const Proposal *proposal) {
    Arena *arena = invocation->context->arena;
    size_t most = invocation->is_verbose ? SIZE_MAX : MOST_LINES;
    size_t count = 0;
    VECTOR_EACH(slot, proposal->plan.changes) {
        const Change *change = *slot;
        bool loosens = (change->hazards & HAZARD_LOOSENS) != 0;
        if (!change->is_incidental || loosens ||
            (change->class == CLASS_LOSSY && change_is(change, VERB_DROP, &column_kind))) {
            json_begin_object(&invocation->json, NULL);
            json_put_string(&invocation->json, "class", class_names[change->class]);
            json_put_string(&invocation->json, "description", change->description);
            if (loosens) {
                json_put_boolean(&invocation->json, "loosensAccess", true);
            }
            json_end_object(&invocation->json);
            if (change->class != CLASS_SAFE || loosens || count++ < most) {
                output_report(invocation, "  %-9s %s%s\n", class_names[change->class],
                              change->description, loosens ? " (loosens access)" : "");
            }
        }
    }
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        VECTOR_EACH(change, proposal->rules[file]) {
            const char *description = layout_describe_change(arena, file, change);
            json_begin_object(&invocation->json, NULL);
            json_put_string(&invocation->json, "class", "rule");
            json_put_string(&invocation->json, "description", description);
            json_end_object(&invocation->json);
            if (count++ < most) {
                output_report(invocation, "  %-9s %s\n", "rule", description);
            }
        }
    }
    if (count > most) {
        output_report(invocation, "  ... and %zu more (--verbose lists them)\n", count - most);
    }
    VECTOR_EACH(note, proposal->breaking) {
        output_report(invocation, "  %-9s %s: %s\n", "breaking", note->type, note->message);
    }
}

/* What is dropped and made again as it was, because something beneath it changes. */
static void show_remade(Invocation *invocation, const Proposal *proposal) {
    Arena *arena = invocation->context->arena;
    Strings names = {0};
    for (size_t index = 0; proposal != NULL && index < proposal->plan.changes.count; index++) {
        const Change *change = proposal->plan.changes.items[index];
        if (change->verb == VERB_CREATE && change->is_incidental && change->from != NULL &&
            !change->to->is_generated) {
            VECTOR_PUSH(arena, names,
                        arena_format(arena, "%s %s", change->to->kind->noun,
                                     change_label(arena, change->to)));
        }
    }
    json_put_strings(&invocation->json, "remade", &names);
    size_t hidden =
        invocation->is_verbose || names.count <= MOST_REMADE ? 0 : names.count - MOST_REMADE;
    names.count -= hidden;
    if (names.count > 0) {
        output_report(invocation, "  %-9s %s%s\n", "remade", strings_join(arena, &names, ", "),
                      hidden > 0 ? arena_format(arena, " and %zu more", hidden) : "");
    }
}

static void show_drafts(Invocation *invocation, Engine engine, const Proposal *proposal,
                        bool is_written) {
    JsonWriter *json = &invocation->json;
    bool is_preview = cli_has(invocation, "--dry-run");
    VECTOR_EACH(draft, proposal->drafts) {
        const char *path = path_join(invocation->context->arena, proposal->folder, draft->id);
        output_report(invocation, "%s %s\n", is_written ? "Created" : "Would create", path);
        json_begin_object(json, NULL);
        json_put_string(json, "id", draft->id);
        json_put_string(json, "target", project_engine_name(engine));
        json_put_string(json, "path", path);
        json_begin_array(json, "files");
        for (MigrationFile file = 0; file < MIGRATION_FILE_COUNT; file++) {
            json_put_optional(json, NULL,
                              draft->files[file] != NULL ? migration_file_name(file) : NULL);
        }
        json_end_array(json);
        json_put_optional(json, "sql", is_preview ? draft->files[MIGRATION_UP] : NULL);
        json_end_object(json);
        if (is_preview) {
            output_result(invocation, "---\n%s---\n", draft->files[MIGRATION_UP]);
        }
    }
}

static void show(Invocation *invocation, const Proposal *proposals, bool is_written,
                 const char *if_none) {
    const Proposal *first = NULL;
    json_begin_array(&invocation->json, "migrations");
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        show_drafts(invocation, engine, &proposals[engine], is_written);
        first = first == NULL && proposals[engine].drafts.count > 0 ? &proposals[engine] : first;
    }
    json_end_array(&invocation->json);
    json_begin_array(&invocation->json, "changes");
    if (first != NULL) {
        show_changes(invocation, first);
    }
    json_end_array(&invocation->json);
    show_remade(invocation, first);
    json_put_boolean(&invocation->json, "changed", first != NULL);
    if (first == NULL) {
        output_report(invocation, "%s\n", if_none);
    } else if (cli_has(invocation, "--check")) {
        context_error(invocation->context, GEN002, NO_SPAN, "a migration is due")->hint =
            "Run `framework migrate generate`, and commit what it writes.";
    } else if (is_written && first->plan.data_sql != NULL) {
        output_report(invocation, "Fill in data.sql before you apply it.\n");
    }
}

void cli_propose(Invocation *invocation, const GenerateOptions *options, const char *if_none) {
    Context *context = invocation->context;
    const Project *project = &invocation->project;
    bool is_written = !cli_has(invocation, "--dry-run") && !cli_has(invocation, "--check");
    Compilation compilation;
    if ((is_written && !publish_lock(context, project->root)) ||
        !compile_project(context, project, &compilation)) {
        return;
    }
    Proposal proposals[ENGINE_COUNT] = {0};
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        if (!project->targets[engine]) {
            continue;
        }
        if ((is_written &&
             !publish_resume(context, project_tree(context->arena, project, engine))) ||
            !generate_next(context, project, engine, &compilation, options, &proposals[engine])) {
            return;
        }
    }
    for (Engine engine = 0; is_written && engine < ENGINE_COUNT; engine++) {
        const Proposal *proposal = &proposals[engine];
        if (proposal->snapshot != NULL &&
            !publish_drafts(context, proposal->folder, &proposal->drafts, proposal->snapshot)) {
            return;
        }
    }
    output_diagnostics(invocation);
    show(invocation, proposals, is_written, if_none);
}

#include "migrate/lint/state/linter.h"

#include "base/text.h"
#include "migrate/sql/scaffolding.h"

static const char *find_reason(const LintSite *site, Code code) {
    for (; site != NULL; site = site->outer) {
        VECTOR_EACH(acceptance, site->acceptances) {
            if ((*acceptance)->code == code) {
                (*acceptance)->is_used = true;
                return (*acceptance)->reason;
            }
        }
    }
    return NULL;
}

Finding *lint_report(Linter *linter, LintHazard hazard, const char *const *subjects) {
    const LintRule *rule = lint_rule(hazard);
    const LintSite *site = linter->site;
    if (!linter->is_wanted || (rule->scope == SCOPE_HAND_WRITTEN && site->is_generated)) {
        return NULL;
    }
    /* A contract runs only when the code is gone that it would break. */
    if (linter->migration->manifest.is_contract && text_equal(rule->class_name, "breaking")) {
        return NULL;
    }
    const char *message = lint_rule_message(linter->arena, rule, subjects);
    if (linter->routine != NULL) {
        message = arena_format(linter->arena, "in %s, %s", linter->routine, message);
    }
    const char *key = arena_format(linter->arena, "%s\n%zu\n%s", site->span.source->path,
                                   site->span.start, message);
    Finding *finding = map_get(&linter->reported, key);
    if (finding == NULL) {
        finding = ARENA_NEW(linter->arena, Finding);
        map_put(&linter->reported, key, finding);
        VECTOR_PUSH(linter->arena, linter->findings, finding);
    }
    *finding = (Finding){rule, linter->migration, site->span, message,
                         .reason = find_reason(site, rule->code)};
    return finding;
}

static const char *event_key(Arena *arena, LintEvent event) {
    return arena_format(arena, "%s\n%p\n%s", event.verb, event.owner,
                        event.name != NULL ? event.name : "");
}

void lint_unless(Linter *linter, Finding *finding, LintEvent event) {
    if (finding == NULL) {
        return;
    }
    const char *key = event_key(linter->arena, event);
    Findings *waiting = map_get(&linter->conditions, key);
    if (waiting == NULL) {
        waiting = ARENA_NEW(linter->arena, Findings);
        map_put(&linter->conditions, key, waiting);
    }
    VECTOR_PUSH(linter->arena, *waiting, finding);
}

bool lint_happened(Linter *linter, LintEvent event) {
    Findings *waiting = linter->conditions.used > 0
                            ? map_get(&linter->conditions, event_key(linter->scratch, event))
                            : NULL;
    if (waiting == NULL || waiting->count == 0) {
        return false;
    }
    VECTOR_EACH(finding, *waiting) {
        (*finding)->is_withdrawn = true;
    }
    waiting->count = 0;
    return true;
}

bool lint_is_new(const Linter *linter, const Known *known) {
    return known->made_in == linter->catalog.migration ||
           text_equal(known->schema->name, TEMPORARY_SCHEMA);
}

bool lint_is_new_column(const Linter *linter, const KnownColumn *column) {
    return column->is_scaffolding || column->made_in == linter->catalog.migration ||
           lint_is_new(linter, &column->table->known);
}

bool lint_is_in_use(const Linter *linter, const Known *known) {
    return !lint_is_new(linter, known) && known->renamed_in != linter->catalog.migration &&
           !scaffolding_is_in(known->name);
}

const char *lint_name(const Linter *linter, const Known *known) {
    return qualified_display(linter->scratch, (QualifiedName){known->schema->name, known->name});
}

const char *lint_column_name(const Linter *linter, const KnownColumn *column) {
    return LINT_TEXT(linter, "%s.%s", lint_name(linter, &column->table->known), column->name);
}

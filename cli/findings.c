#include "cli/findings.h"

#include "base/text.h"
#include "cli/output.h"

static void put_others(JsonWriter *json, const Catalog *catalog) {
    json_begin_array(json, "unmanaged");
    VECTOR_EACH(other, catalog->others) {
        json_begin_object(json, NULL);
        json_put_string(json, "kind", other->kind);
        json_put_string(json, "name", other->name);
        json_end_object(json);
    }
    json_end_array(json);
}

void findings_show_others(Invocation *invocation, const Catalog *catalog, const char *heading) {
    if (catalog->others.count > 0) {
        output_report(invocation, "%s\n", heading);
    }
    VECTOR_EACH(other, catalog->others) {
        output_report(invocation, "  %s %s\n", other->kind, other->name);
    }
    put_others(&invocation->json, catalog);
}

void findings_show_undeclared(Invocation *invocation, const Catalog *catalog) {
    if (invocation->is_verbose || catalog->others.count == 0) {
        findings_show_others(invocation, catalog, "Not declared, and left alone:");
        return;
    }
    output_report(invocation, "Not declared, and left alone: %s (--verbose lists them).\n",
                  text_counted(invocation->context->arena, catalog->others.count, "object"));
    put_others(&invocation->json, catalog);
}

void findings_show_differences(Invocation *invocation, const Strings *differences) {
    if (differences->count > 0) {
        output_result(invocation, "The database differs from the migrations by:\n");
    }
    VECTOR_EACH(difference, *differences) {
        output_result(invocation, "  %s\n", *difference);
    }
    json_put_strings(&invocation->json, "differences", differences);
}

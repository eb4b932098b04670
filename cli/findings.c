#include "cli/findings.h"

#include "cli/output.h"

void findings_show_others(Invocation *invocation, const Catalog *catalog) {
    if (catalog->others.count > 0) {
        output_report(invocation, "Not expressible in the DSL, and left alone:\n");
    }
    json_begin_array(&invocation->json, "unmanaged");
    VECTOR_EACH(other, catalog->others) {
        output_report(invocation, "  %s %s\n", other->kind, other->name);
        json_begin_object(&invocation->json, NULL);
        json_put_string(&invocation->json, "kind", other->kind);
        json_put_string(&invocation->json, "name", other->name);
        json_end_object(&invocation->json);
    }
    json_end_array(&invocation->json);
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

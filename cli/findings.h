/* What the commands that compare schemas share. */
#ifndef CLI_FINDINGS_H
#define CLI_FINDINGS_H

#include "cli/command.h"
#include "migrate/catalog/catalog.h"

/* Lists what the DSL cannot express, and writes the JSON member "unmanaged". */
void findings_show_others(Invocation *invocation, const Catalog *catalog);
/* Lists them, and writes the JSON member "differences". */
void findings_show_differences(Invocation *invocation, const Strings *differences);

#endif

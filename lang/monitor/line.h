/* The lines of monitor.dsl. */
#ifndef LANG_MONITOR_LINE_H
#define LANG_MONITOR_LINE_H

#include "lang/sections.h"

typedef struct {
    const char *number;
    const char *unit; /* NULL when it has none */
} Amount;

typedef struct {
    Name name; /* a metric or a setting */
    const char *comparison;
    Amount amount;
    Period rate;       /* after `per` */
    Period window;     /* after `in` */
    const char *value; /* of a setting, as written */
} MonitorLine;

#endif

/* Indexes into monitor_layout.sections. spec/rules.md gives the shapes of their values. */
#ifndef CONFIG_MONITOR_SECTIONS_H
#define CONFIG_MONITOR_SECTIONS_H

typedef enum {
    MONITOR_METRICS,
    MONITOR_ALERTS,
    MONITOR_SETTINGS,
    MONITOR_DASHBOARD,
} MonitorSection;

#endif

/* Indexes into log_layout.sections. spec/rules.md gives the shapes of their values. */
#ifndef CONFIG_LOG_SECTIONS_H
#define CONFIG_LOG_SECTIONS_H

typedef enum {
    LOG_RULES,
    LOG_AUDITS,
    LOG_LEVELS,
    LOG_EXCLUSIONS,
} LogSection;

#endif

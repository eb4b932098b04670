/* Indexes into validation_layout.sections. spec/rules.md gives the shapes of their values. */
#ifndef CONFIG_VALIDATION_SECTIONS_H
#define CONFIG_VALIDATION_SECTIONS_H

typedef enum {
    VALIDATION_FIELDS,
    VALIDATION_CROSS_FIELD,
    VALIDATION_RATE_LIMITS,
    VALIDATION_BUSINESS_RULES,
} ValidationSection;

#endif

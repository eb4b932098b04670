/* Indexes into api_layout.sections. spec/rules.md gives the shapes of their values. */
#ifndef CONFIG_API_SECTIONS_H
#define CONFIG_API_SECTIONS_H

typedef enum {
    API_RATE_LIMITS,
    API_CORS,
    API_PAGINATION,
    API_QUERY_PARAMETERS,
    API_RESPONSES,
    API_VERSIONING,
    API_SECURITY_HEADERS,
    API_COMPRESSION,
    API_SIZE_LIMITS,
} ApiSection;

#endif

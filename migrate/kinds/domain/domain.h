/* A domain: a type with a default and rules for its values. */
#ifndef MIGRATE_KINDS_DOMAIN_DOMAIN_H
#define MIGRATE_KINDS_DOMAIN_DOMAIN_H

#include "migrate/kinds/column/declared_type.h"

struct DomainCheck {
    MEMBER_HEADER;
    const char *sql;
    bool is_not_valid;
};

struct Domain {
    OBJECT_HEADER;
    ColumnType type;
    const char *collation;
    const char *collation_space;
    bool is_required;
    const char *not_null_name; /* from PostgreSQL 17 on; NULL for the one that the server gives */
    Value default_value;       /* its own, or its copy of that of the domain that it is based on */
    VECTOR(DomainCheck *) checks;
};

/* For this folder. */
typedef enum {
    DOMAIN_FIELD_MODEL,
    DOMAIN_FIELD_TYPE,
    DOMAIN_FIELD_COLLATION,
    DOMAIN_FIELD_COLLATION_SPACE,
    DOMAIN_FIELD_REQUIRED,
    DOMAIN_FIELD_NOT_NULL_NAME,
    DOMAIN_FIELD_DEFAULT,
} DomainField;

/* Whether its default calls a function that the schema declares. */
bool domain_default_calls_routine(Graph *graph, const Domain *domain);
extern const struct DiffRules domain_diff, domain_check_diff;
extern const struct SqlRules domain_postgres, domain_check_postgres;

#endif

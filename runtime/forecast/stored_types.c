/* Reads enums, domains and routines from the target's catalog. */
#include "runtime/forecast/statements.h"

// clang-format off
ROW_TYPE(DomainRow, base, default_value, is_required);
#define DOMAIN_QUERY \
    "SELECT format_type(typbasetype, typtypmod) AS base, " \
    "  pg_get_expr(typdefaultbin, 0) AS default_value, typnotnull AS is_required " \
    "FROM pg_catalog.pg_type WHERE oid = %s AND typtype = 'd'"

ROW_TYPE(PartRow, name, condition, kind);
#define PARTS_QUERY \
    "SELECT conname AS name, pg_get_expr(conbin, 0) AS condition, contype::text AS kind, " \
    "  0 AS position " \
    "FROM pg_catalog.pg_constraint WHERE contypid = %s " \
    "UNION ALL " \
    "SELECT enumlabel, NULL, 'e', enumsortorder FROM pg_catalog.pg_enum WHERE enumtypid = %s " \
    "ORDER BY position"

ROW_TYPE(UserRow, id, is_table);
#define USERS_QUERY \
    "WITH RECURSIVE holder (id) AS (" \
    "  VALUES (%s::oid) " \
    "  UNION SELECT t.oid FROM holder JOIN pg_catalog.pg_type t ON id IN (typbasetype, typelem)" \
    ") " \
    "SELECT id, false AS is_table FROM holder " \
    "UNION " \
    "SELECT d.objid, true FROM holder " \
    "JOIN pg_catalog.pg_depend d ON d.refclassid = 'pg_type'::regclass AND d.refobjid = id " \
    "WHERE d.classid = 'pg_class'::regclass " \
    "ORDER BY id"

/* prosrc is empty for a body in standard SQL, which PostgreSQL 13 does not have. */
ROW_TYPE(RoutineRow, arguments, language, body, is_volatile);
#define ROUTINES_QUERY \
    "SELECT pg_get_function_identity_arguments(p.oid) AS arguments, l.lanname AS language, " \
    "  CASE WHEN p.prosrc <> '' THEN p.prosrc " \
    "    ELSE substring(pg_get_functiondef(p.oid) FROM '\\n((?:BEGIN ATOMIC|RETURN).*)') " \
    "  END AS body, " \
    "  p.provolatile = 'v' AS is_volatile " \
    "FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_language l ON l.oid = p.prolang " \
    "WHERE p.proname = %s AND (p.provolatile = 'v' OR p.oid > 16383)"
// clang-format on

void stored_load_type(Forecaster *forecaster, FutureType *type) {
    if (type->is_loaded || type->oid == NULL) {
        return;
    }
    Database *database = forecaster->database;
    Requests requests = {0};
    type->is_loaded = true;
    const Rows *domain = database_add_kept(database, &requests, SQL(DOMAIN_QUERY, type->oid));
    const Rows *parts =
        database_add_kept(database, &requests, SQL(PARTS_QUERY, type->oid, type->oid));
    if (!query_run(forecaster, &requests, NULL)) {
        forecaster->is_unsure = true;
        tally_gap(forecaster, query_gap(forecaster), SQL("the values of %s", type->name.name));
        return;
    }
    ROWS_EACH(row, DomainRow, forecaster->arena, domain) {
        type->base = type_read(forecaster, row->base, true);
        type->default_value = type_bind(forecaster, row->default_value, true);
        type->is_required = cell_flag(row->is_required);
    }
    ROWS_EACH(row, PartRow, forecaster->arena, parts) {
        if (*row->kind == 'e') {
            PUSH(type->labels, row->name);
        } else if (*row->kind == 'c') {
            PUSH(type->checks, (FutureCheck){row->name, type_bind(forecaster, row->condition, true),
                                             row->condition});
        } else {
            type->required_name = row->name;
        }
    }
}

void stored_load_users(Forecaster *forecaster, const FutureType *type) {
    Rows rows = {0};
    if (type->oid == NULL) {
        return;
    }
    if (!query_run_one(forecaster, SQL(USERS_QUERY, type->oid), &rows)) {
        tally_gap(forecaster, query_gap(forecaster), SQL("the values of %s", type->name.name));
        return;
    }
    ROWS_EACH(row, UserRow, forecaster->arena, &rows) {
        bool is_table = cell_flag(row->is_table);
        void *user =
            map_get(is_table ? &forecaster->futures_by_oid : &forecaster->types_by_key, row->id);
        if (user != NULL && is_table) {
            stored_load_table(forecaster, user);
        } else if (user != NULL) {
            stored_load_type(forecaster, user);
        }
    }
}

FutureRoutines *stored_routines(Forecaster *forecaster, const char *name) {
    FutureRoutines *routines = map_get(&forecaster->routines, name);
    Rows rows = {0};
    if (routines != NULL) {
        return routines;
    }
    routines = ARENA_NEW(forecaster->arena, FutureRoutines);
    map_put(&forecaster->routines, name, routines);
    if (map_get(&forecaster->live_routines, name) == NULL) {
        return routines;
    }
    if (!query_run_one(forecaster, SQL(ROUTINES_QUERY, LITERAL(name)), &rows)) {
        FutureRoutine *unknown = ARENA_NEW(forecaster->arena, FutureRoutine);
        *unknown = (FutureRoutine){name, .body = "", .is_volatile = true};
        PUSH(*routines, unknown);
        return routines;
    }
    ROWS_EACH(row, RoutineRow, forecaster->arena, &rows) {
        FutureRoutine *routine = ARENA_NEW(forecaster->arena, FutureRoutine);
        *routine = (FutureRoutine){
            name, routine_read_parameters(forecaster, row->arguments), .language = row->language,
            .body = row->body != NULL ? row->body : "", .is_volatile = cell_flag(row->is_volatile)};
        PUSH(*routines, routine);
    }
    return routines;
}

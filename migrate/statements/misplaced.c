#include "migrate/statements/misplaced.h"

#include "base/text.h"
#include "lang/spelling.h"

#include <string.h>

#define IN_MIGRATION                                                                               \
    "Put it into a migration of your own (`migrate generate --empty`), or into the data.sql of "   \
    "`migrate generate --data`."

/* In `dsl`, NAME stands for the name after `keyword`, as a heading spells it. */
static const struct {
    const char *pattern;
    const char *keyword;
    const char *what;
    const char *dsl;
} declared_in_dsl[] = {
    {"create materialized view", "view", "a materialized view",
     "Materialized view NAME:\n- query: `SELECT ...`"},
    {"create type * as enum", "type", "an enum", "Enum NAME:\n- first value\n- second value"},
    {"create type * as (", "type", "a composite type", "Type NAME:\n- holds amount as decimal"},
    {"create domain", "domain", "a domain",
     "Domain NAME:\n- based on text, required\n- check filled: `VALUE <> ''`"},
    {"create sequence", "sequence", "a sequence", "Sequence NAME:\n- counts from 1, by 1"},
    {"create extension", "extension", "an extension", "Extensions:\n- citext"},
    {"create schema", "schema", "a schema", "Schemas:\n- billing"},
    {"create index", "on", "an index", "NAME:\n- index on (title, created at descending)"},
    {"create unique index", "on", "an index", "NAME:\n- unique index on (title)"},
    {"create view", "view", "a view", "View NAME:\n- query: `SELECT ...`"},
    {"create ? view", "view", "a view", "View NAME:\n- query: `SELECT ...`"},
    {"create or replace view", "view", "a view", "View NAME:\n- query: `SELECT ...`"},
    {"create table", "table", "a table", "NAME:\n- has title as text, required"},
    {"create unlogged table", "table", "a table", "NAME:\n- unlogged\n- has title as text"},
    {"alter table * force row level security", "table", "row security",
     "NAME:\n- row security forced"},
    {"alter table * row level security", "table", "row security", "NAME:\n- row security"},
    {"alter table", "table", "what shapes a table", "NAME:\n- has title as text, required"},
};

static const char *const row_changes[] = {"INSERT", "UPDATE", "DELETE", "MERGE", "TRUNCATE", "COPY",
                                          "WITH",   "SELECT", "CALL",   "DO",    "REFRESH",  NULL};

static const char *example(Statement statement, const char *keyword, const char *dsl) {
    Arena *arena = statement.arena;
    const char *place = strstr(dsl, "NAME");
    statement.scope = NULL;
    statement_until(&statement, keyword);
    statement_take(&statement, keyword);
    statement_choose(&statement, (const char *[]){"IF NOT EXISTS", "IF EXISTS", NULL});
    statement_take(&statement, "only");
    const char *name = name_pascal(arena, name_snake(arena, statement_qualified(&statement).name));
    return place == NULL ? dsl
                         : arena_format(arena, "%.*s%s%s", (int)(place - dsl), dsl, name,
                                        place + strlen("NAME"));
}

void misplaced_report(Statement *statement, Engine engine) {
    Statement rest = *statement;
    for (size_t index = 0; index < COUNT_OF(declared_in_dsl); index++) {
        if (statement_is_at(statement, declared_in_dsl[index].pattern)) {
            statement_fail(statement, SCHEMA015, "%s is declared in ddl.dsl, not in a SQL file",
                           declared_in_dsl[index].what)
                ->hint = arena_format(
                statement->arena, "Write it like this:\n%s",
                example(rest, declared_in_dsl[index].keyword, declared_in_dsl[index].dsl));
            return;
        }
    }
    if (statement_choose(&rest, row_changes) != NULL) {
        statement_fail(statement, SCHEMA015,
                       "a SQL file says what should exist, and cannot read or change rows")
            ->hint = IN_MIGRATION " A `Lookup` in ddl.dsl declares rows.";
    } else if (statement_is_at(statement, "drop") || statement_is_at(statement, "alter")) {
        statement_fail(statement, SCHEMA015,
                       "a SQL file says what should exist, not how to get there")
            ->hint = "Edit or remove the CREATE statement. `migrate generate` works out the rest.";
    } else if (statement_is_at(statement, "set") || statement_is_at(statement, "reset")) {
        statement_fail(statement, SCHEMA015,
                       "a SQL file is never run as it is, so it has no settings")
            ->hint =
            "Give each name outside of public its schema. A function can have a SET clause.";
    } else if (engine == ENGINE_SQLITE) {
        statement_take(&rest, "create");
        statement_take(&rest, "or replace");
        rest.rest.count = rest.rest.count > 0;
        statement_fail(statement, SQLITE001,
                       "SQLite has no %s; a SQL file can give it only triggers",
                       text_upper(rest.arena, statement_text(rest)))
            ->hint = "A file whose name ends in .postgres.sql is for PostgreSQL only.";
    } else {
        statement_fail(statement, SCHEMA015, "a SQL file cannot declare this")->hint = IN_MIGRATION;
    }
}

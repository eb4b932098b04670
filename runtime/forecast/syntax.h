/* Takes statements apart by their tokens. The pieces go back to the server, which judges their
 * meaning, so syntax that is newer than our parser is followed too. */
#ifndef RUNTIME_FORECAST_SYNTAX_H
#define RUNTIME_FORECAST_SYNTAX_H

#include "base/text.h"
#include "migrate/kinds/storage/clauses.h"
#include "migrate/sql/name.h"
#include "migrate/sql/quote.h"

/* The tokens up to the first of `words`, such as ", where returning", that stands outside brackets
 * and CASE. The FROM of IS DISTINCT FROM is none of them. */
SqlTokens syntax_take_tokens(SqlTokens *rest, const char *words);
/* The same as text, or NULL if there are no such tokens. */
const char *syntax_take(Arena *arena, SqlTokens *rest, const char *words);
/* NULL if there are none. */
const char *syntax_text(Arena *arena, SqlTokens tokens);
/* Its `space` is NULL where the text leaves that to the search path. */
QualifiedName syntax_take_name(Arena *arena, SqlTokens *rest);
/* What the string that comes next holds. NULL if something else does. */
const char *syntax_take_string(Arena *arena, SqlTokens *rest);
/* The tokens of an expression without the brackets around the whole of it. */
SqlTokens syntax_unwrap(Arena *arena, const char *sql);

/* The conditions that `sql` joins with AND, or else itself. */
Strings syntax_conditions(Arena *arena, const char *sql);
/* The column of a condition such as `title IS NOT NULL`, or NULL. */
const char *syntax_required_column(Arena *arena, const char *condition);

/* The token that opens what the one at `index` closes, or that token itself. */
size_t syntax_opener(const SqlToken *tokens, size_t index);
/* Whether a bracket after it is that of a call, as after lower but not after WHEN. */
bool syntax_may_name_function(const SqlToken *token);
/* The first token of the operand that ends at `last`, such as f(x), a.b[1], 1.5 or x::text. */
size_t syntax_operand_start(const SqlToken *tokens, size_t last);

/* Whether the name stands in it as that of a column or a variable. `sql` may be NULL. */
bool syntax_uses(Arena *arena, const char *sql, const char *name);
bool syntax_uses_any(Arena *arena, const char *sql, const Strings *names);
/* With other SQL in each of those places. NULL gives NULL. */
const char *syntax_replace(Arena *arena, const char *sql, const char *name, const char *value);
/* The names of the functions that it may call, in no namespace. */
Strings syntax_calls(Arena *arena, const char *sql);

#endif

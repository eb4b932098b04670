/* What statements mention, and what is guessed of SQL that is newer than the parser. */
#include "base/buffer.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/sql/expression.h"
#include "tests/test.h"

#include <string.h>

/* Each mention as its kind's letter and the text at its place, such as "r:posts f:touch/0". */
static const char *spell(Arena *arena, const char *text, const Fragment *fragment) {
    static const char letters[] = {
        [MENTION_COLUMN] = 'c',   [MENTION_TARGET_COLUMN] = 'k', [MENTION_RELATION] = 'r',
        [MENTION_TYPE] = 't',     [MENTION_FUNCTION] = 'f',      [MENTION_LITERAL] = 'l',
        [MENTION_COLLATION] = 'o'};
    Buffer out = {.arena = arena};
    VECTOR_EACH(mention, fragment->mentions) {
        buffer_format(&out, "%s%c:%.*s", out.length > 0 ? " " : "", letters[mention->kind],
                      (int)(mention->end - mention->start), text + mention->start);
        if (mention->kind == MENTION_FUNCTION)
            buffer_format(&out, "/%d", mention->argument_count);
        if (mention->table.name != NULL)
            buffer_format(&out, "@%s", mention->table.name);
    }
    return buffer_text(&out);
}

TEST(a_statement_mentions_what_it_uses) {
    static const char *const cases[][2] = {
        {"CREATE TRIGGER touch BEFORE UPDATE OF a, b ON s.posts FOR EACH ROW WHEN (new.a > f(1, "
         "2)) "
         "EXECUTE FUNCTION touch('x');",
         "c:a@posts c:b@posts r:s.posts c:a f:f/2 f:touch/0"},
        {"CREATE FUNCTION f(a mood, b posts.id%TYPE DEFAULT g()) RETURNS TABLE (m s.mood) "
         "BEGIN ATOMIC INSERT INTO log (n) VALUES ($1) ON CONFLICT (n) DO UPDATE SET k = 1; END",
         "t:mood r:posts c:id@posts f:g/0 t:s.mood r:log c:n@log c:n@log c:k@log"},
        {"CREATE POLICY p ON posts USING (name COLLATE s.\"C\" < 'm' AND EXISTS (TABLE users))",
         "r:posts c:name o:s.\"C\" l:'m' r:users"},
        {"CREATE RULE r AS ON DELETE TO posts DO (UPDATE a SET b = old.c; DELETE FROM d)",
         "r:posts r:a c:b@a c:c r:d"},
        {"GRANT SELECT (a, b), UPDATE (c) ON posts TO app",
         "c:a@posts c:b@posts c:c@posts r:posts"},
        {"GRANT EXECUTE ON FUNCTION f(mood, text), s.g TO app", "f:f/2 t:mood t:text f:s.g/-1"},
        {"REVOKE USAGE ON TYPE a, s.b FROM PUBLIC", "t:a t:s.b"},
        {"CREATE AGGREGATE total(mood) (sfunc = s.add, stype = money, parallel = safe)",
         "t:mood f:s.add/-1 t:money"},
        {"CREATE TYPE r AS RANGE (subtype = text, collation = c, multirange_type_name = rs)",
         "t:text o:c"},
        {"CREATE CAST (a AS b) WITH FUNCTION b(a)", "t:a t:b f:b/1 t:a"},
        {"CREATE PUBLICATION p FOR TABLE a (x, y) WHERE (z > 0), b", "r:a c:x@a c:y@a c:z r:b"},
        {"CREATE STATISTICS s ON a, lower(b), c FROM t", "c:a@t f:lower/1 c:b c:c@t r:t"},
        {"CREATE EVENT TRIGGER e ON sql_drop EXECUTE FUNCTION s.f()", "f:s.f/0"},
        {"COMMENT ON COLUMN s.t.c IS 'x'", "r:s.t c:c@t"},
        {"COMMENT ON POLICY p ON t IS 'x'", "r:t"},
        {"CALL tidy(1)", "f:tidy/1"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        const Fragment *fragment =
            fragment_check(context, FRAGMENT_STATEMENT, cases[index][0], NO_SPAN);
        REQUIRE(fragment != NULL);
        EXPECT_TEXT(spell(context->arena, cases[index][0], fragment), cases[index][1]);
    }
}

TEST(operators_are_listed_once) {
    const Fragment *fragment =
        fragment_read(context->arena, FRAGMENT_EXPRESSION, "a === b AND a OPERATOR(s.+) b === c");
    REQUIRE(fragment->operators.count == 2);
    EXPECT_TEXT(qualified_display(context->arena, fragment->operators.items[0]), "===");
    EXPECT_TEXT(qualified_display(context->arena, fragment->operators.items[1]), "s.+");
}

TEST(a_body_is_guessed_from_its_tokens) {
    const char *body = "DECLARE p posts%ROWTYPE; n users.id%TYPE; BEGIN "
                       "WITH w AS (SELECT extract(year FROM born) FROM users u, s.teams) "
                       "SELECT count(*) INTO n FROM w JOIN tags t ON t.id = n::mood; "
                       "NEW.price := f(1, g(2, 3)); INSERT INTO log (a) VALUES ('x'); END";
    EXPECT_TEXT(spell(context->arena, body, fragment_guess(context->arena, body)),
                "r:posts r:users c:id@users f:extract/1 c:year c:born r:users r:s.teams f:count/0 "
                "r:tags c:id c:n t:mood c:price f:f/2 f:g/2 r:log c:a l:'x'");
}

/* No version has the words NOVEL and SYNTAX. */
TEST(newer_sql_is_carried_only_with_the_setting) {
    const Source *source =
        source_from_text(context->arena, "a.sql", "\nSELECT a IS NOVEL SYNTAX FROM t");
    Span span = {source, 1, source->length};
    const char *text = source->text + 1;
    int version = fragment_parser_version();
    EXPECT(fragment_check_for(context, FRAGMENT_STATEMENT, text, span, version) == NULL);
    const Diagnostic *error = VECTOR_LAST(context->diagnostics);
    EXPECT_NUMBER(error->span.start, strlen("\nSELECT a IS "));
    EXPECT(strstr(error->hint, "\"postgres\"") != NULL);

    const Fragment *fragment =
        fragment_check_for(context, FRAGMENT_STATEMENT, text, span, version + 1);
    REQUIRE(fragment != NULL);
    EXPECT(VECTOR_LAST(context->diagnostics)->code == SCHEMA017);
    EXPECT_NUMBER(context->error_count, 1);
    EXPECT_TEXT(spell(context->arena, text, fragment), "c:a r:t");
}

TEST(carried_sql_cannot_leave_its_place) {
    static const char *const cases[] = {"a IS NOVEL) OR (b", "a IS NOVEL; DROP TABLE t",
                                        "(a IS NOVEL", "a IS NOVEL, b", "a +"};
    for (size_t index = 0; index < COUNT_OF(cases); index++)
        EXPECT(fragment_check_for(context, FRAGMENT_EXPRESSION, cases[index], NO_SPAN, 99) == NULL);
}

TEST(a_temporal_key_is_read_with_any_parser) {
    const char *text =
        "FOREIGN KEY (room, PERIOD during) REFERENCES s.rooms (id, PERIOD open) NOT VALID";
    const Fragment *fragment = fragment_read(context->arena, FRAGMENT_CONSTRAINT, text);
    const WrittenConstraint *key = &fragment->constraint;
    EXPECT_TEXT(spell(context->arena, text, fragment), "c:room c:during r:s.rooms k:id k:open");
    EXPECT(key->form == CONSTRAINT_FOREIGN_KEY && key->is_not_valid && !key->is_plain);
    EXPECT_TEXT(strings_join(context->arena, &key->key_columns, ","), "room,during");
    EXPECT_TEXT(strings_join(context->arena, &key->target_columns, ","), "id,open");
    EXPECT_TEXT(key->target.name, "rooms");
}

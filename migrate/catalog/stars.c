#include "migrate/catalog/stars.h"

#include "migrate/kinds/view/view.h"
#include "migrate/sql/fragment_tokens.h"

static const Table *table_of(const SchemaIndex *schema, const Mention *mention) {
    const QualifiedName name = {
        mention->name.space != NULL ? mention->name.space : DEFAULT_NAMESPACE, mention->name.name};
    return mention->kind == MENTION_RELATION ? schema_table(schema, name) : NULL;
}

static const Table *find_by_alias(const SchemaIndex *schema, const Fragment *query,
                                  const char *alias) {
    VECTOR_EACH(mention, query->mentions) {
        if (table_of(schema, mention) != NULL &&
            text_equal(alias,
                       mention->qualifier != NULL ? mention->qualifier : mention->name.name)) {
            return table_of(schema, mention);
        }
    }
    return NULL;
}

/* The only table of a query, which a bare star then stands for. NULL if it reads anything else. */
static const Mention *find_only_source(const SchemaIndex *schema, const Fragment *query) {
    const Mention *only = NULL;
    VECTOR_EACH(mention, query->mentions) {
        if (mention->kind == MENTION_RELATION && only != NULL) {
            return NULL;
        }
        only = mention->kind == MENTION_RELATION ? mention : only;
    }
    return only != NULL && table_of(schema, only) != NULL ? only : NULL;
}

const char *stars_spell_out(Arena *arena, const SchemaIndex *schema, const char *query) {
    const Fragment *fragment = fragment_read(arena, FRAGMENT_QUERY, query);
    const Mention *only = find_only_source(schema, fragment);
    const FragmentTokens tokens = fragment_tokens(arena, query, &(FragmentFault){0});
    Buffer out = {.arena = arena};
    size_t copied = 0;
    for (size_t index = 1; index < tokens.count; index++) {
        bool is_qualified = index > 2 && tokens.items[index - 1].kind == '.';
        size_t first = is_qualified ? index - 2 : index;
        if (tokens.items[index].kind != '*' ||
            (tokens.items[first - 1].kind != ',' &&
             !fragment_token_is(&tokens, first - 1, "select distinct"))) {
            continue;
        }
        const char *alias = is_qualified ? tokens.items[first].name : NULL;
        const Table *table = alias != NULL  ? find_by_alias(schema, fragment, alias)
                             : only != NULL ? table_of(schema, only)
                                            : NULL;
        const Strings columns = table != NULL ? view_star_columns(arena, table) : (Strings){0};
        VECTOR_EACH(column, columns) {
            if (column == columns.items) {
                buffer_append_bytes(&out, query + copied, tokens.items[first].start - copied);
            }
            buffer_format(&out, "%s%s", column == columns.items ? " " : ", ",
                          quote_qualified(arena, alias, *column));
            copied = tokens.items[index].end;
        }
    }
    buffer_append(&out, query + copied);
    return buffer_text(&out);
}

const char *stars_narrow_tables(Arena *arena, const SchemaIndex *schema, const char *query) {
    const Fragment *fragment = fragment_read(arena, FRAGMENT_QUERY, query);
    Buffer out = {.arena = arena};
    size_t copied = 0;
    VECTOR_EACH(mention, fragment->mentions) {
        const Table *table = mention->start >= copied ? table_of(schema, mention) : NULL;
        if (table != NULL) {
            const Strings columns = view_star_columns(arena, table);
            buffer_format(
                &out, "%.*s(SELECT %s FROM %s) %s", (int)(mention->start - copied), query + copied,
                quote_identifiers(arena, &columns), qualified_quote(arena, table->name),
                mention->qualifier == NULL ? quote_identifier(arena, table->name.name) : "");
            copied = mention->end;
        }
    }
    buffer_append(&out, query + copied);
    return buffer_text(&out);
}

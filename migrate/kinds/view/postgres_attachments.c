/* What a view has that the model does not know of, for when it is made again. */
#include "migrate/kinds/index/index.h"
#include "migrate/kinds/statistics/statistics.h"
#include "migrate/kinds/view/view.h"

static bool is_materialized(const Object *object) {
    return as_view(object) != NULL && as_view(object)->is_materialized;
}

static const char *declared_options(const Object *object) {
    return as_view(object) != NULL ? storage_of(object)->options : NULL;
}

void view_remember_options(Writer *writer, const Pair *pair, QualifiedName name, Strings *queries) {
    attachments_add(
        writer, queries, attachments_relation(writer, QUALIFIED(name)),
        SQL("format('ALTER TABLE %%s SET (%%s)', %s, setting)", LITERAL(QUALIFIED(pair->to->name))),
        ", unnest(c.reloptions) AS setting",
        options_is_undeclared(writer, declared_options(pair->from), declared_options(pair->to)));
}

/* SQL for whether `attname` is a column of which neither side says anything. */
static const char *is_undeclared_column(Writer *writer, const Pair *pair) {
    Strings names = {0};
    VECTOR_EACH(entry, as_view(pair->from)->columns) {
        VECTOR_PUSH(writer->arena, names, LITERAL(entry->name));
    }
    VECTOR_EACH(entry, as_view(pair->to)->columns) {
        VECTOR_PUSH(writer->arena, names, LITERAL(entry->name));
    }
    return names.count > 0 ? SQL("attname NOT IN (%s)", strings_join(writer->arena, &names, ", "))
                           : "";
}

/* SQL for an array of the names of the view's own triggers, rules or indexes, which the migration
 * makes.
 */
static const char *declared_names(Writer *writer, const Object *view, bool with_generated) {
    Strings names = {0};
    MEMBERS_EACH(index, view) {
        VECTOR_PUSH(writer->arena, names, LITERAL(index->name.name));
    }
    KINDS_EACH(kind) {
        const ObjectList *list = schema_list(writer->transition->pairing->from, kind);
        for (size_t index = 0;
             kind->is_attached && kind->has_label && list != NULL && index < list->count; index++) {
            const Object *attached = list->items[index];
            if ((with_generated || !attached->is_generated) &&
                qualified_equal(attached->name, view->name)) {
                VECTOR_PUSH(writer->arena, names, LITERAL(attached->label));
            }
        }
    }
    return SQL("ARRAY[%s]::name[]", strings_join(writer->arena, &names, ", "));
}

/* The same for its statistics objects. */
static const char *declared_statistics(Writer *writer, const Object *view) {
    Strings names = {0};
    OBJECTS_EACH(statistics, writer->transition->pairing->from->statistics) {
        if (qualified_equal(statistics->table, view->name)) {
            VECTOR_PUSH(writer->arena, names, LITERAL(statistics->name.name));
        }
    }
    return SQL("ARRAY[%s]::name[]", strings_join(writer->arena, &names, ", "));
}

/* The server prints these with the view's old name, which gives way to the new one. */
static void remember_hand_made(Writer *writer, const Pair *pair, CatalogRow row, Strings *queries) {
    attachments_add(
        writer, queries, row,
        SQL("replace(made, format(' %%s %%s.%%I ', word, c.relnamespace::regnamespace, "
            "c.relname),\n"
            "      format(' %%s %%s ', word, %s))",
            LITERAL(QUALIFIED(pair->to->name))),
        ", LATERAL (\n"
        "      SELECT 'ON', tgname, pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = c.oid\n"
        "      UNION ALL SELECT 'TO', rulename, pg_get_ruledef(oid) FROM pg_rewrite\n"
        "      WHERE ev_class = c.oid AND ev_type <> '1'\n"
        "      UNION ALL SELECT 'ON', i.relname, pg_get_indexdef(i.oid)\n"
        "      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid\n"
        "    ) AS part (word, name, made)",
        SQL("name <> ALL (%s)", declared_names(writer, pair->from, true)));
}

static void remember_comments(Writer *writer, const Pair *pair, CatalogRow row, Strings *queries) {
    const char *declared = declared_names(writer, pair->from, false);
    attachments_add_comment(writer, queries, row, pair);
    attachments_add(
        writer, queries, row,
        SQL("format('COMMENT ON ' || what || ' IS %%4$L', name, %s, %s, said)",
            LITERAL(QUALIFIED(pair->to->name)), LITERAL(pair->to->name.space)),
        ", LATERAL (\n"
        "      SELECT 'COLUMN %2$s.%1$I', attname, col_description(c.oid, attnum)\n"
        "      FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0\n"
        "      UNION ALL SELECT 'TRIGGER %I ON %s', tgname, obj_description(oid, 'pg_trigger')\n"
        "      FROM pg_trigger WHERE tgrelid = c.oid\n"
        "      UNION ALL SELECT 'RULE %I ON %s', rulename, obj_description(oid, 'pg_rewrite')\n"
        "      FROM pg_rewrite WHERE ev_class = c.oid\n"
        "      UNION ALL SELECT 'INDEX %3$I.%1$I', i.relname, obj_description(i.oid, 'pg_class')\n"
        "      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid\n"
        "    ) AS part (what, name, said)",
        text_starts_with(declared, "ARRAY[]")
            ? "said IS NOT NULL"
            : SQL("said IS NOT NULL AND name <> ALL (%s)", declared));
}

/* A declared index may get another name. A hand-made one has its options in its definition. */
static void remember_indexes(Writer *writer, const Pair *pair, CatalogRow row, Strings *queries) {
    PAIRS_EACH(index, pair, &index_kind) {
        if (pair_is_kept(index)) {
            index_remember(writer, index, queries);
        }
    }
    if (storage_of(pair->to)->clustered_on != NULL) {
        return;
    }
    attachments_add(
        writer, queries, row,
        SQL("format('ALTER TABLE %%s CLUSTER ON %%I', %s, i.relname)",
            LITERAL(QUALIFIED(pair->to->name))),
        " JOIN pg_index ON indrelid = c.oid JOIN pg_class AS i ON i.oid = indexrelid",
        SQL("indisclustered AND i.relname <> ALL (%s)", declared_names(writer, pair->from, true)));
}

void view_remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = attachments_relation(writer, QUALIFIED(pair->from->name));
    const char *name = QUALIFIED(pair->to->name);
    /* The options of a plain view are not those of a materialized one. */
    if (is_materialized(pair->from) == is_materialized(pair->to)) {
        view_remember_options(writer, pair, pair->from->name, queries);
    }
    if (!pair->from->is_generated) {
        attachments_add(writer, queries, row,
                        SQL("format('ALTER TABLE %%s ALTER %%I SET DEFAULT %%s', %s, attname,\n"
                            "      pg_get_expr(adbin, adrelid))",
                            LITERAL(name)),
                        " JOIN pg_attribute ON attrelid = c.oid\n"
                        "      JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)",
                        is_undeclared_column(writer, pair));
    }
    remember_hand_made(writer, pair, row, queries);
    remember_comments(writer, pair, row, queries);
    if (is_materialized(pair->from) && is_materialized(pair->to)) {
        remember_indexes(writer, pair, row, queries);
        const char *is_undeclared = is_undeclared_column(writer, pair);
        attachments_add_column_settings(
            writer, queries, row, name, "attname",
            SQL("attnum > 0%s%s", *is_undeclared != '\0' ? " AND " : "", is_undeclared));
        attachments_add(
            writer, queries, row,
            SQL("substring(pg_get_statisticsobjdef(s.oid) FROM '^.* FROM ') || %s", LITERAL(name)),
            " JOIN pg_statistic_ext AS s ON stxrelid = c.oid",
            SQL("stxname <> ALL (%s)", declared_statistics(writer, pair->from)));
    }
    attachments_add_privileges(writer, queries, row,
                               (Privileges){SQL("TABLE %s", name), "relacl", "relowner", 'r'});
    attachments_add_column_grants(writer, queries, row, name, "attname", "");
}

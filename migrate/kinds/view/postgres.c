#include "migrate/kinds/index/index.h"
#include "migrate/kinds/view/view.h"
#include "migrate/steps/blocks.h"

static const char *address(Writer *writer, const Object *object) {
    return SQL("%s %s", object_claim(object).keyword, QUALIFIED(object->name));
}

static bool is_refilled(const Pair *pair) {
    const View *from = as_view(pair->from);
    const View *to = as_view(pair->to);
    return from != NULL && to != NULL && from->is_materialized && to->is_materialized;
}

/* SQL for the name of the setting in which the view's old number of rows waits. */
static const char *count_setting(Writer *writer, const Pair *pair) {
    return SQL("'framework.rows_' || md5(%s)", LITERAL(QUALIFIED(pair->to->name)));
}

static void write_counting(Writer *writer, const Pair *pair) {
    const char *name = writer_current_name(writer, pair);
    blocks_write_helper(writer, "",
                        SQL("  IF (SELECT relispopulated AND has_table_privilege(oid, 'SELECT')\n"
                            "      FROM pg_class WHERE oid = to_regclass(%s)) THEN\n"
                            "    PERFORM set_config(%s, count(*)::text, true) FROM %s;\n"
                            "  END IF;\n",
                            LITERAL(name), count_setting(writer, pair), name));
}

/* A policy that asks for a setting of the application's shows this session no row at all. */
static void write_count_check(Writer *writer, const Pair *pair) {
    const char *name = QUALIFIED(pair->to->name);
    blocks_write_helper(
        writer, "DECLARE\n  had bigint;\n  has bigint;\n  guarded text;\n",
        SQL("  had := nullif(current_setting(%s, true), '');\n"
            "  IF had IS NULL OR current_setting('framework.check_view_rows', true) = 'off' THEN "
            "RETURN; END IF;\n"
            "  WITH RECURSIVE sources (id) AS (SELECT %s::regclass::oid\n"
            "    UNION SELECT refobjid FROM sources JOIN pg_rewrite AS r ON ev_class = id\n"
            "    JOIN pg_depend ON (classid, objid) = (r.tableoid, r.oid) AND refclassid = "
            "'pg_class'::regclass)\n"
            "  SELECT string_agg(id::regclass::text, ', ') INTO guarded\n"
            "  FROM sources JOIN pg_class AS t ON t.oid = id,\n"
            "    pg_class AS v JOIN pg_roles AS o ON o.oid = v.relowner\n"
            "  WHERE v.oid = %s::regclass AND t.relrowsecurity AND NOT (rolsuper OR rolbypassrls)\n"
            "    AND (t.relforcerowsecurity OR NOT pg_has_role(o.oid, t.relowner, 'USAGE'));\n"
            "  IF guarded IS NULL THEN RETURN; END IF;\n"
            "  has := (SELECT count(*) FROM %s);\n"
            "  IF has < had THEN\n"
            "    RAISE data_exception USING MESSAGE = format(\n"
            "      '%%s had %%s rows and would have %%s, under the row security of %%s',\n"
            "      %s, had, has, guarded),\n"
            "      HINT = 'Set what its policies need in up.pre.sql, or accept this with '\n"
            "        || 'SET LOCAL framework.check_view_rows = off.';\n"
            "  END IF;\n",
            count_setting(writer, pair), LITERAL(name), LITERAL(name), name,
            LITERAL(change_label(writer->arena, pair->to))));
}

static void write_drop(Writer *writer, const Change *change) {
    if (is_refilled(change->pair)) {
        write_counting(writer, change->pair);
    }
    EMIT("DROP %s IF EXISTS %s;", object_claim(change->from).keyword,
         writer_current_name(writer, change->pair));
}

static void write_definition(Writer *writer, const View *view, bool is_replacement) {
    const char *head = SQL("CREATE %s%s%s AS", is_replacement ? "OR REPLACE " : "",
                           address(writer, &view->object), storage_clauses(writer, &view->storage));
    const char *tail = view->is_materialized ? "\nWITH NO DATA" : "";
    if (!view_write_star(writer, view, head, tail, is_replacement)) {
        EMIT("%s\n%s%s;", head, writer_user_sql(writer, FRAGMENT_QUERY, view->query), tail);
    }
}

static void write_create(Writer *writer, const Change *change) {
    const View *view = new_view(change);
    write_definition(writer, view, false);
    OBJECTS_EACH(index, view->indexes) {
        index_write(writer, index, "");
    }
    view_write_columns(writer, change);
    writer_first_comment(writer, change->to);
}

static void write_replacement(Writer *writer, const Change *change) {
    Strings queries = {0};
    view_remember_options(writer, change->pair, change->to->name, &queries);
    EMIT("/* Replacing a view resets its options, such as security_invoker, so they are kept. */");
    blocks_write_remembering(writer, "view_options", &queries);
    write_definition(writer, new_view(change), true);
    blocks_write_replay(writer, "view_options");
}

/* Refreshes the new materialized views that it reads, however indirectly, and then the view itself.
 */
static void refresh_from(Writer *writer, const Object *view, const PointerMap *empty,
                         PointerMap *seen) {
    if (as_view(view) == NULL || pointer_map_get(seen, view) != NULL) {
        return;
    }
    pointer_map_put(seen, view, view);
    VECTOR_EACH(name, view->uses) {
        refresh_from(writer, graph_find(writer->transition->pairing->new_graph, LOOKUP_TYPE, *name),
                     empty, seen);
    }
    if (pointer_map_get(empty, view) != NULL) {
        EMIT("REFRESH MATERIALIZED VIEW %s;", QUALIFIED(view->name));
    }
}

/* CREATE would read the tables with the rights of whoever migrates. A view whose owner may see one
 * row would then show them all. REFRESH reads them as the owner, which by now the view has back. */
static void write_refreshes(Writer *writer, const ChangeList *changes) {
    PointerMap empty = {.arena = writer->arena};
    PointerMap seen = empty;
    OBJECTS_EACH(change, *changes) {
        pointer_map_put(&empty, change->to, change);
    }
    EMIT("/* A materialized view gets the rows that its owner sees. Later refreshes are up to the "
         "application. */");
    EMIT("SET LOCAL row_security = on;");
    OBJECTS_EACH(change, *changes) {
        refresh_from(writer, change->to, &empty, &seen);
    }
    EMIT("SET LOCAL row_security = off;");
    OBJECTS_EACH(change, *changes) {
        if (is_refilled(change->pair)) {
            write_count_check(writer, change->pair);
        }
    }
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE && new_view(change)->is_materialized) {
        writer_schedule_aside(writer, change, PRIORITY_REFRESH, write_refreshes);
    }
    writer_schedule_whole(writer, change, PRIORITY_DROP_VIEW, write_drop, PRIORITY_ADD_VIEW,
                          write_create);
    if (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES) {
        writer_schedule(writer, change, PRIORITY_ADD_VIEW, write_replacement)->removes = false;
    } else if (change->verb == VERB_ALTER && change->field->offset == offsetof(View, columns)) {
        view_plan_columns(writer, change);
    }
    storage_plan(writer, change);
}

const SqlRules view_postgres = {.plan = plan, .address = address, .remember = view_remember};

static void write_restricted(Writer *writer, const Change *change) {
    const RestrictedView *view = new_restricted_view(change);
    EMIT("CREATE VIEW %s WITH (security_barrier) AS\n%s;", QUALIFIED(view->name), view->query);
    if (view->defaults != NULL) {
        EMIT("ALTER VIEW %s\n  %s;", QUALIFIED(view->name), view->defaults);
    }
}

static void plan_restricted(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_DROP_RESTRICTED_VIEW, write_drop,
                          PRIORITY_ADD_RESTRICTED_VIEW, write_restricted);
}

const SqlRules restricted_view_postgres = {
    .plan = plan_restricted, .address = address, .remember = view_remember};

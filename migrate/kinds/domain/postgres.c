#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/domain/domain.h"
#include "migrate/steps/attachments.h"
#include "migrate/steps/blocks.h"

static void isolate(Step *step) {
    step->builds = step->removes = false;
}

static const char *check_address(Writer *writer, const Object *object) {
    return SQL("CONSTRAINT %s ON DOMAIN %s", NAME(object->name.name),
               QUALIFIED(object->parent->name));
}

static const char *define_check(Writer *writer, const Object *object) {
    return SQL("CONSTRAINT %s CHECK (%s)", NAME(object->name.name),
               writer_user_sql(writer, FRAGMENT_EXPRESSION, as_domain_check(object)->sql));
}

static void write_check(Writer *writer, const Change *change) {
    EMIT("ALTER DOMAIN %s ADD %s%s;", QUALIFIED(change->to->parent->name),
         define_check(writer, change->to),
         new_domain_check(change)->is_not_valid ? " NOT VALID" : "");
    writer_first_comment(writer, change->to);
}

static void write_check_drop(Writer *writer, const Change *change) {
    EMIT("ALTER DOMAIN %s DROP CONSTRAINT IF EXISTS %s;", writer_current_name(writer, change->pair),
         NAME(writer_current_member(writer, change->pair)));
}

static void write_validation(Writer *writer, const Change *change) {
    EMIT("ALTER DOMAIN %s VALIDATE CONSTRAINT %s;", QUALIFIED(change->to->parent->name),
         NAME(change->to->name.name));
}

/* A valid check that stands apart from its new domain comes before any column can hold a list of
 * that. One that is not valid has to wait for the old values. */
static void plan_check(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE) {
        bool is_early =
            writer_is_apart(writer, change->to, NULL) && !new_domain_check(change)->is_not_valid;
        writer_schedule(writer, change, is_early ? PRIORITY_ALTER_TYPE : PRIORITY_ADD_CONSTRAINT,
                        write_check);
    } else if (change->verb == VERB_DROP) {
        writer_schedule(writer, change, PRIORITY_DROP_CONSTRAINT, write_check_drop);
    } else if (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES) {
        isolate(writer_schedule(writer, change, PRIORITY_VALIDATE, write_validation));
    }
}

static void write_check_move(Writer *writer, const Move *move) {
    EMIT("ALTER DOMAIN %s RENAME CONSTRAINT %s TO %s;", QUALIFIED(move->object), NAME(move->member),
         NAME(move->to));
}

static bool can_stand_apart(const Object *object) {
    (void)object;
    return true;
}

static bool must_stand_apart(const Object *object) {
    return as_domain_check(object)->is_not_valid;
}

const SqlRules domain_check_postgres = {
    .plan = plan_check,
    .write_move = write_check_move,
    .address = check_address,
    .define = define_check,
    .can_stand_apart = can_stand_apart,
    .must_stand_apart = must_stand_apart,
};

static const char *address(Writer *writer, const Object *object) {
    return SQL("DOMAIN %s", QUALIFIED(object->name));
}

static const char *default_of(Writer *writer, const Domain *domain) {
    const ColumnType base =
        type_underlying_in(writer->transition->pairing->new_graph, domain->type);
    Value value = domain->default_value;
    if (value.kind == VALUE_SQL) {
        value.text = writer_user_sql(writer, FRAGMENT_EXPRESSION, value.text);
    }
    return postgres_value(writer->arena, &base, value);
}

static const char *not_null_name(Writer *writer, const Domain *domain) {
    return domain->not_null_name != NULL
               ? domain->not_null_name
               : column_usual_not_null_name(writer->arena, domain->name.name, NULL);
}

static void write_default_drop(Writer *writer, const Change *change) {
    EMIT("ALTER DOMAIN %s DROP DEFAULT;", writer_current_name(writer, change->pair));
}

/* The not-null constraint is named, or the server would give it a number while an old domain still
 * has that name. The server also copies the default of the domain that this one is based on. */
static void write_create(Writer *writer, const Change *change) {
    const Domain *domain = new_domain(change);
    const Domain *base =
        as_domain(type_declaration(writer->transition->pairing->new_graph, &domain->type));
    bool has_default = domain->default_value.kind != VALUE_NONE;
    Buffer sql = {.arena = writer->arena};
    if (has_default &&
        !domain_default_calls_routine(writer->transition->pairing->new_graph, domain)) {
        buffer_format(&sql, " DEFAULT %s", default_of(writer, domain));
    }
    if (domain->is_required) {
        buffer_format(&sql, " CONSTRAINT %s NOT NULL", NAME(not_null_name(writer, domain)));
    }
    OBJECTS_EACH(check, domain->checks) {
        if (!writer_is_apart(writer, &check->object, NULL)) {
            buffer_format(&sql, "\n  %s", define_check(writer, &check->object));
        }
    }
    EMIT("CREATE %s AS %s%s;", address(writer, change->to),
         postgres_written_type(writer, change->to), buffer_text(&sql));
    if (!has_default && base != NULL && base->default_value.kind != VALUE_NONE) {
        EMIT("ALTER %s DROP DEFAULT;", address(writer, change->to));
    }
    writer_first_comment(writer, change->to);
    OBJECTS_EACH(check, domain->checks) {
        if (!writer_is_apart(writer, &check->object, NULL)) {
            writer_first_comment(writer, &check->object);
        }
    }
}

static void write_drop(Writer *writer, const Change *change) {
    EMIT("DROP DOMAIN IF EXISTS %s;", writer_current_name(writer, change->pair));
}

static void write_default(Writer *writer, const Change *change) {
    EMIT("ALTER %s SET DEFAULT %s;", address(writer, change->to),
         default_of(writer, new_domain(change)));
}

static void write_requirement(Writer *writer, const Change *change) {
    const Domain *to = new_domain(change);
    EMIT("ALTER %s %s NOT NULL;", address(writer, change->to),
         !to->is_required            ? "DROP"
         : to->not_null_name != NULL ? SQL("ADD CONSTRAINT %s", NAME(to->not_null_name))
                                     : "SET");
}

/* Before PostgreSQL 17 there is no such constraint, and the block finds nothing. */
static void write_not_null_name(Writer *writer, const Change *change) {
    const Domain *from = old_domain(change);
    const Domain *to = new_domain(change);
    const char *name = not_null_name(writer, to);
    bool only_follows = from->not_null_name == NULL && to->not_null_name == NULL;
    blocks_write(writer, "DECLARE\n  own name;\n",
                 SQL("  FOR own IN SELECT conname FROM pg_constraint\n"
                     "    WHERE contype = 'n' AND contypid = %s::regtype AND conname %s %s\n"
                     "  LOOP\n    EXECUTE %s || quote_ident(own) || %s;\n  END LOOP;\n",
                     LITERAL(QUALIFIED(to->name)), only_follows ? "=" : "<>",
                     LITERAL(only_follows ? not_null_name(writer, from) : name),
                     LITERAL(SQL("ALTER %s RENAME CONSTRAINT ", address(writer, change->to))),
                     LITERAL(SQL(" TO %s", NAME(name)))));
}

/* The old default may call a function that has to go before the new one can come. */
static void plan_default(Writer *writer, const Change *change) {
    ValueKind old = old_domain(change)->default_value.kind;
    ValueKind new = new_domain(change)->default_value.kind;
    if (old == VALUE_SQL || new == VALUE_NONE) {
        writer_schedule(writer, change, PRIORITY_DROP_DEFAULT, write_default_drop)->builds = false;
    }
    if (new != VALUE_NONE) {
        writer_schedule(writer, change, PRIORITY_ALTER_TYPE, write_default)->removes = false;
    }
}

/* It waits for the function that it calls, which may in turn wait for the domain. So the step is
 * about a copy of the domain, which nothing uses. */
static void plan_first_default(Writer *writer, const Change *change) {
    Change *setting = change_new(writer->arena, VERB_ALTER, change->pair,
                                 &domain_kind.fields[DOMAIN_FIELD_DEFAULT]);
    change_describe(writer->arena, setting);
    Domain *copy = object_copy(writer->arena, change->to);
    setting->to = &copy->object;
    writer_schedule(writer, setting, PRIORITY_ALTER_TYPE, write_default)->removes = false;
}

static bool has_usual_name_to_follow(Writer *writer, const Change *change) {
    const Domain *from = old_domain(change);
    const Domain *to = new_domain(change);
    return change->verb == VERB_RENAME && from->is_required && to->is_required &&
           from->not_null_name == NULL && to->not_null_name == NULL &&
           !text_equal(not_null_name(writer, from), not_null_name(writer, to));
}

static void plan(Writer *writer, const Change *change) {
    const Field *fields = domain_kind.fields;
    const Pairing *pairing = writer->transition->pairing;
    writer_schedule_whole(writer, change, PRIORITY_DROP_TYPE, write_drop, PRIORITY_ADD_TYPE,
                          write_create);
    if (change->verb == VERB_CREATE &&
        domain_default_calls_routine(pairing->new_graph, new_domain(change))) {
        plan_first_default(writer, change);
    } else if (change->verb == VERB_DROP &&
               domain_default_calls_routine(pairing->old_graph, old_domain(change))) {
        /* The function need not wait for the domain, which goes only after its columns. */
        writer_set_apart(writer, change->from, &fields[DOMAIN_FIELD_DEFAULT]);
        isolate(writer_schedule(writer, change, PRIORITY_REVOKE, write_default_drop));
    } else if (change->field == &fields[DOMAIN_FIELD_DEFAULT]) {
        plan_default(writer, change);
    } else if (change->field == &fields[DOMAIN_FIELD_REQUIRED]) {
        isolate(writer_schedule(writer, change,
                                new_domain(change)->is_required ? PRIORITY_ADD_CONSTRAINT
                                                                : PRIORITY_ADD_TYPE,
                                write_requirement));
    } else if (change->field == &fields[DOMAIN_FIELD_NOT_NULL_NAME] ||
               has_usual_name_to_follow(writer, change)) {
        isolate(writer_schedule(writer, change, PRIORITY_ADD_TYPE, write_not_null_name));
    }
}

/* A check that was added by hand comes back too. */
static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = {"pg_type",
                            SQL("c.oid = to_regtype(%s)", LITERAL(QUALIFIED(pair->from->name)))};
    Strings known = {0};
    PAIRS_EACH(check, pair, &domain_check_kind) {
        VECTOR_PUSH(writer->arena, known,
                    LITERAL((check->from != NULL ? check->from : check->to)->name.name));
    }
    attachments_add(writer, queries, row,
                    SQL("format('ALTER %%s ADD CONSTRAINT %%I %%s', %s, conname, "
                        "pg_get_constraintdef(k.oid))",
                        LITERAL(address(writer, pair->to))),
                    " JOIN pg_constraint AS k ON contypid = c.oid",
                    SQL("contype = 'c' AND conname <> ALL (ARRAY[%s]::name[])",
                        strings_join(writer->arena, &known, ", ")));
    attachments_add_comment(writer, queries, row, pair);
    attachments_add_privileges(writer, queries, row,
                               (Privileges){address(writer, pair->to), "typacl", "typowner", 'T'});
}

const SqlRules domain_postgres = {.plan = plan, .address = address, .remember = remember};

/* Puts each line into its declaration. */
#include "base/text.h"
#include "lang/ddl/keys.h"
#include "lang/ddl/members.h"

static void add_entry(const Item *item) {
    const DdlLine *line = item->line;
    bool is_row = item->declaration->kind == DECLARED_LOOKUP;
    Given given = options_check(item, BIT(RENAMED) | (is_row ? BIT(DESCRIBED) : 0),
                                is_row ? "a lookup's row" : "an enum's value");
    DdlEntry *entry = ARENA_NEW(item->context->arena, DdlEntry);
    *entry = (DdlEntry){.name = line->name,
                        .description = given.of[OPTION_DESCRIBED]->text,
                        .renamed_from = given.of[OPTION_RENAMED]->name,
                        .span = line->span};
    if (is_row) {
        char *end = NULL;
        entry->id = strtol(line->text.text, &end, 10);
        if (*end != '\0' || entry->id > INT32_MAX || entry->id < INT32_MIN) {
            context_error(item->context, PARSE006, line->text.span, "this id is out of range")
                ->hint = "An id is a whole number from -2147483648 to 2147483647.";
        }
    }
    /* An enum's value is text to PostgreSQL, and may be empty. */
    if (is_row || *entry->name.key != '\0') {
        name_check_length(item->context, entry->name.key, entry->name.span);
    }
    VECTOR_PUSH(item->context->arena, item->declaration->entries, entry);
}

static void set_name(const Item *item, Name *name, const Option *option) {
    *name = item_is_first(item, name->key != NULL) ? option->name : *name;
}

static void set_text(const Item *item, DdlText *text, const Option *option) {
    *text = item_is_first(item, text->text != NULL) ? option->text : *text;
}

static void set_flag(const Item *item, bool *flag) {
    item_is_first(item, *flag);
    *flag = true;
}

/* The properties that only a model has. */
static void set_model_property(const Item *item, const Option *option) {
    DdlDeclaration *model = item->declaration;
    Span span = item->line->span;
    if (option->kind == OPTION_ELSEWHERE) {
        set_flag(item, &model->has_partitions_elsewhere);
    } else if (option->kind == OPTION_TIMESTAMPS && item_is_first(item, model->has_timestamps)) {
        model->has_timestamps = true;
        model->timestamps_span = span;
        members_add_timestamps(item);
    } else if (option->kind == OPTION_PARTITIONED &&
               item_is_first(item, model->partitioning.method != DDL_PARTITIONED_NOT)) {
        item_check_ascending(item, &option->columns);
        model->partitioning = (DdlPartitioning){(DdlPartitionMethod)option->choice, option->columns,
                                                option->text, span};
    } else if (option->kind == OPTION_REPLICA &&
               item_is_first(item, model->replica_identity.kind != DDL_REPLICA_DEFAULT)) {
        model->replica_identity =
            (DdlReplicaIdentity){(DdlReplicaKind)option->choice, option->name, span};
    } else if (option->kind == OPTION_ROW_SECURITY &&
               item_is_first(item, model->row_security != DDL_ROW_SECURITY_NONE)) {
        model->row_security = (DdlRowSecurity)option->choice;
        model->row_security_span = span;
    }
}

static void set_property(const Item *item, const Option *option) {
    DdlDeclaration *declaration = item->declaration;
    switch (option->kind) {
    case OPTION_RENAMED:
        if (item_is_first(item, declaration->renamed_from.singular.key != NULL)) {
            declaration->renamed_from = name_forms(item->context->arena, option->name);
        }
        break;
    case OPTION_DESCRIBED:
        set_text(item, &declaration->description, option);
        break;
    case OPTION_QUERY:
        set_text(item, &declaration->query, option);
        break;
    case OPTION_STORED_WITH:
        set_text(item, &declaration->stored_with, option);
        break;
    case OPTION_STORED_AS:
        set_name(item, &declaration->stored_as, option);
        break;
    case OPTION_STORED_IN:
        set_name(item, &declaration->stored_in, option);
        break;
    case OPTION_MOVED:
        set_name(item, &declaration->moved_from, option);
        break;
    case OPTION_TABLESPACE:
        set_name(item, &declaration->tablespace, option);
        break;
    case OPTION_USING:
        set_name(item, &declaration->access_method, option);
        break;
    case OPTION_CLUSTERED:
        set_name(item, &declaration->clustered_on, option);
        break;
    case OPTION_UNLOGGED:
        set_flag(item, &declaration->is_unlogged);
        if (declaration->kind == DECLARED_SEQUENCE) {
            item_needs_postgres(item, 15, "an unlogged sequence", option->span);
        }
        break;
    default:
        set_model_property(item, option);
    }
}

static void set_properties(const Item *item, OptionSet allowed, const char *place) {
    Given given = options_check(item, allowed, place);
    VECTOR_EACH(option, item->line->options) {
        if (given.of[option->kind] == option) {
            set_property(item, option);
        }
    }
}

static void add_property(const Item *item) {
    bool is_plain_view =
        item->declaration->kind == DECLARED_VIEW && !item->declaration->is_materialized;
    set_properties(item, ~(is_plain_view ? BIT(TABLESPACE) | BIT(USING) | BIT(CLUSTERED) : 0),
                   "a plain view, which stores no rows");
}

/* NULL, with an error, if the name is that of a lookup or a view. */
static const DdlDeclaration *find_parent(const Item *item, Name name) {
    const DdlDeclaration *parent = ddl_find(item->file, name);
    if (parent->kind != DECLARED_MODEL) {
        context_error(item->context, PARSE015, name.span, "`%s` is %s, not a model", name.text,
                      declared_noun(parent->kind))
            ->hint = "Only a model can have partitions, or be inherited from.";
        item->declaration->named->is_open = true;
        return NULL;
    }
    return parent;
}

static void add_parents(const Item *item) {
    DdlDeclaration *model = item->declaration;
    VECTOR_EACH(name, item->line->sources) {
        const DdlDeclaration *parent = find_parent(item, *name);
        VECTOR_EACH(earlier, model->inherits) {
            if (*earlier == parent) {
                context_error(item->context, PARSE014, name->span, "%s inherits from %s twice",
                              model->named->name, name->text)
                    ->hint = "Remove one of the two.";
                parent = NULL;
            }
        }
        if (parent != NULL) {
            VECTOR_PUSH(item->context->arena, model->inherits, parent);
        }
    }
}

static void add_row_type(const Item *item) {
    Name name = item->line->name;
    const DdlDeclaration *type = ddl_find(item->file, name);
    if (type == NULL && item->file->names.is_open) {
        return;
    }
    if (type == NULL || type->kind != DECLARED_COMPOSITE) {
        context_error(item->context, type == NULL ? PARSE012 : PARSE015, name.span,
                      "`%s` is not a composite type", name.text)
            ->hint = "Name what a `Type NAME:` heading declares.";
    } else if (item_is_first(item, item->declaration->row_type != NULL)) {
        item->declaration->row_type = type;
        item->declaration->row_type_span = item->line->span;
    }
}

static void add_partition_of(const Item *item) {
    DdlPartition *partition = &item->declaration->partition;
    if (item_is_first(item, partition->span.source != NULL)) {
        *partition = (DdlPartition){find_parent(item, item->line->target), item->line->text,
                                    item->line->span};
    }
}

static void add_counts(const Item *item) {
    DdlDeclaration *sequence = item->declaration;
    Given given = options_check(item, COUNTING_OPTIONS, "`counts`");
    if (item_is_first(item, sequence->counts_span.source != NULL)) {
        sequence->counts_span = item->line->span;
        sequence->counts_as = item->line->type.kind;
        sequence->counting = options_counting(item, &given);
    }
}

static void add_owner(const Item *item) {
    const DdlLine *line = item->line;
    DdlOwner *owner = &item->declaration->owner;
    if (item_is_first(item, owner->model != NULL)) {
        *owner = (DdlOwner){ddl_find(item->file, line->target), {.name = line->name}, line->span};
    }
}

static void add_view_default(const Item *item) {
    const DdlLine *line = item->line;
    DdlDeclaration *view = item->declaration;
    bool is_set = false;
    VECTOR_EACH(earlier, view->view_defaults) {
        is_set |= text_equal(earlier->column.key, line->name.key);
    }
    if (view->is_materialized) {
        context_error(item->context, PARSE007, line->span, "a materialized view has no defaults")
            ->hint = "Nothing can be inserted into it. Remove this item.";
    } else if (item_is_first(item, is_set)) {
        VECTOR_PUSH(item->context->arena, view->view_defaults,
                    (DdlViewDefault){line->name, line->text});
    }
}

void ddl_add_item(Context *context, DdlFile *file, DdlDeclaration *declaration,
                  const DdlLine *line) {
    const Item item = {context, file, declaration, line};
    switch (line->kind) {
    case LINE_MEMBER:
    case LINE_BASE:
    case LINE_VIEW_COLUMN:
        members_add(&item);
        break;
    case LINE_KEY:
        keys_add_primary(&item);
        break;
    case LINE_CONSTRAINT:
        keys_add_constraint(&item);
        break;
    case LINE_ENTRY:
        add_entry(&item);
        break;
    case LINE_SOURCES:
        VECTOR_EACH(source, line->sources) {
            VECTOR_PUSH(context->arena, declaration->sources, ddl_find(file, *source));
        }
        break;
    case LINE_ROW_TYPE:
        add_row_type(&item);
        break;
    case LINE_PARENTS:
        add_parents(&item);
        break;
    case LINE_PARTITION_OF:
        add_partition_of(&item);
        break;
    case LINE_PARTITION:
        set_properties(&item,
                       BIT(STORED_AS) | BIT(STORED_IN) | BIT(RENAMED) | BIT(MOVED) |
                           BIT(DESCRIBED) | BIT(STORED_WITH) | BIT(TABLESPACE),
                       "a partition on one line");
        break;
    case LINE_COUNTS:
        add_counts(&item);
        break;
    case LINE_OWNER:
        add_owner(&item);
        break;
    case LINE_VIEW_DEFAULT:
        add_view_default(&item);
        break;
    case LINE_NO_ATTRIBUTES:
        declaration->empty_span = line->span;
        break;
    default:
        add_property(&item);
    }
}

static bool has_options(const DdlListed *listed) {
    return listed->stored_in.key != NULL || listed->description.text != NULL;
}

void ddl_add_listed(Context *context, DdlFile *file, DdlLineKind heading, const DdlLine *line) {
    const Item item = {context, file, NULL, line};
    bool is_extension = heading == LINE_EXTENSIONS;
    Given given = options_check(&item, BIT(DESCRIBED) | (is_extension ? BIT(STORED_IN) : 0),
                                is_extension ? "an extension" : "a schema");
    const Name *name = &line->name;
    DdlListed listed = {
        is_extension && !name->is_exact ? text_lower(context->arena, name->text) : name->key,
        given.of[OPTION_STORED_IN]->name, given.of[OPTION_DESCRIBED]->text, name->span};
    if (!name_check_length(context, listed.key, listed.span)) {
        return;
    }
    /* Each of several files may list what it needs, so long as only one says more about it. */
    DdlListing *list = is_extension ? &file->extensions : &file->schemas;
    const size_t *position = map_get(&list->positions, listed.key);
    if (position == NULL) {
        size_t *kept = ARENA_NEW(context->arena, size_t);
        *kept = list->count;
        map_put(&list->positions, listed.key, kept);
        VECTOR_PUSH(context->arena, *list, listed);
        return;
    }
    DdlListed *earlier = &list->items[*position];
    if (!has_options(earlier)) {
        earlier->stored_in = listed.stored_in;
        earlier->description = listed.description;
    } else if (has_options(&listed) &&
               !(text_equal(earlier->stored_in.key, listed.stored_in.key) &&
                 text_equal(earlier->description.text, listed.description.text))) {
        context_error(context, PARSE014, listed.span, "`%s` is listed already, with other options",
                      listed.key)
            ->hint = "Keep one of the two.";
    }
}

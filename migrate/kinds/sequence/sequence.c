#include "migrate/kinds/sequence/sequence.h"

#include "migrate/dsl/declaration.h"
#include "migrate/kinds/column/printing.h"
#include "migrate/model/integrity.h"
#include "migrate/steps/sqlite_limits.h"

/* A word's list ends at the first NULL, so the kinds before the integers have theirs too. */
static const char *const type_words[] = {
    [TYPE_VARCHAR] = "varchar", [TYPE_TEXT] = "text",     [TYPE_SMALLINT] = "smallint",
    [TYPE_INTEGER] = "integer", [TYPE_BIGINT] = "bigint", NULL,
};

static bool is_owned(const Object *object) {
    return as_sequence(object)->owner_table.name != NULL;
}

static const Field fields[] = {
    [SEQUENCE_FIELD_MODEL] = {"model", &codec_text, .offset = offsetof(Sequence, model)},
    [SEQUENCE_FIELD_TYPE] = {"type", &codec_word, offsetof(Sequence, type), FIELD_ALTERS,
                             .need = MEMBER_REQUIRED, .words = type_words,
                             .phrase = "change type of sequence"},
    [SEQUENCE_FIELD_COUNTING] = {"counting", &codec_counting, offsetof(Sequence, counting),
                                 FIELD_ALTERS, .phrase = "change counting of sequence"},
    [SEQUENCE_FIELD_UNLOGGED] = {"unlogged", &codec_flag, offsetof(Sequence, is_unlogged),
                                 FIELD_ALTERS, .phrase = "change logging of sequence"},
    [SEQUENCE_FIELD_OWNER] = {"ownerTable", &codec_qualified, offsetof(Sequence, owner_table),
                              FIELD_ALTERS, sequence_has_same_owner, .space_key = "ownerSchema",
                              .phrase = "change the column that owns sequence"},
    {"ownerColumn", &codec_name, offsetof(Sequence, owner_column), .applies = is_owned,
     .need = MEMBER_REQUIRED},
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

/* No type can share its name. Up to PostgreSQL 13 it has a row type. */
static Claim claim(const Object *object) {
    return (Claim){object->name.name, "SEQUENCE", .lookups = LOOKUP_RELATION | LOOKUP_TYPE};
}

static void check_item(Members *item, const Object *object) {
    if (type_info(as_sequence(object)->type)->family != FAMILY_INTEGER) {
        members_fail(item, "type", "is not an integer");
    }
}

static const char *find_fault(Arena *arena, const SchemaIndex *index, const Object *object) {
    const Sequence *sequence = as_sequence(object);
    const Table *table = schema_table(index, sequence->owner_table);
    return is_owned(object) && table == NULL
               ? integrity_dangling(arena, object, "table", sequence->owner_table)
               : NULL;
}

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (declaration->kind == DECLARED_SEQUENCE) {
            declaration_add(arena, schema, &sequence_kind, declaration);
        }
    }
}

static void print(Printer *printer, const Schema *schema) {
    Arena *arena = printer->arena;
    OBJECTS_EACH(sequence, schema->sequences) {
        const Title *owner = printer_title(printer, sequence->owner_table);
        printer_heading(printer, "Sequence ", &sequence->object);
        PRINT("- counts as %s%s\n%s", spelling_type(arena, &(ColumnType){.kind = sequence->type}),
              counting_phrases(arena, &sequence->counting),
              sequence->is_unlogged ? "- unlogged\n" : "");
        if (owner != NULL) {
            PRINT("- owned by %s.%s\n", owner->singular,
                  spelling_name(arena, sequence->owner_column));
        }
    }
}

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span, "sequences", "Only a table's key can count there.");
}

static const SqlRules sqlite = {.check = refuse};

const Kind sequence_kind = {
    KIND_OF(sequence, Sequence),
    .word = "sequence",
    .version = 2,
    .noun = "sequence",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .check_item = check_item,
    .find_fault = find_fault,
    .declare = declare,
    .print = print,
    .diff = &sequence_diff,
    .sql = {&sequence_postgres, &sqlite},
};

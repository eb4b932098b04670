#include "base/source.h"
#include "base/text.h"
#include "migrate/compile/compile.h"
#include "migrate/dsl/spelling.h"
#include "tests/test.h"

static const DdlFile *read_text(Context *context, const char *text) {
    const DdlIncluder no_includes = {0};
    const DdlFile *file =
        ddl_read(context, source_from_text(context->arena, "ddl.dsl", text), &no_includes);
    REQUIRE_NO_ERRORS();
    return file;
}

static const DdlDeclaration *stored(const DdlFile *file, const char *name) {
    const DdlDeclaration *found = NULL;
    VECTOR_EACH(declaration, file->declarations) {
        found = text_equal((*declaration)->named->table, name) ? *declaration : found;
    }
    REQUIRE(found != NULL);
    return found;
}

/* The first member of a model that has these items. */
static const DdlMember *member_of(Context *context, const char *items) {
    const char *text =
        arena_format(context->arena, "Shed:\n%s\nTime:\n- belongs to Shed, unique", items);
    const DdlDeclaration *shed = stored(read_text(context, text), "shed");
    REQUIRE(shed->members.count > 0);
    return shed->members.items[0];
}

TEST(a_heading_with_a_newer_keyword_is_a_model_unless_an_item_needs_the_keyword) {
    const DdlFile *file = read_text(context, "Domain Name[s]:\n- check a: `true`\n"
                                             "Sequence Step[s]:\n- has timestamps\n- unlogged\n"
                                             "Type has:\n- has a as text\n"
                                             "Include:\n- has a as text\n"
                                             "Schemas:\n- described as \"All\"\n"
                                             "Domain Email:\n- check a: `true`\n"
                                             "Domain Email:\n- based on text\n"
                                             "Type Face[s]:\n- holds nothing\n"
                                             "Sequence Ticket:\n- unlogged\n- counts\n");
    static const char *const models[] = {"domain_names", "sequence_steps", "type", "include",
                                         "schemas"};
    for (size_t index = 0; index < COUNT_OF(models); index++) {
        EXPECT(stored(file, models[index])->kind == DECLARED_MODEL);
    }
    EXPECT(stored(file, "email")->kind == DECLARED_DOMAIN);
    EXPECT(stored(file, "email")->constraints.count == 1);
    EXPECT(stored(file, "face")->kind == DECLARED_COMPOSITE);
    EXPECT(stored(file, "ticket")->kind == DECLARED_SEQUENCE);
    EXPECT(file->declarations.count == 8);
}

TEST(an_enum_keeps_values_that_look_like_newer_phrases) {
    const DdlFile *file =
        read_text(context, "Enum Mode:\n- has timestamps\n- unlogged\n- row security\n"
                           "Enum Kin:\n- next of kin\n- now in utc\n- is optional\n"
                           "Shed:\n- has a as Kin, default next of kin\n"
                           "- has b as Kin, default now in utc\n"
                           "- has c as Kin, default is optional\n");
    EXPECT(stored(file, "mode")->entries.count == 3);
    VECTOR_EACH(member, stored(file, "shed")->members) {
        EXPECT((*member)->default_value.kind == DDL_VALUE_NAME);
        EXPECT(!(*member)->is_optional);
    }
    EXPECT(context->warning_count == 0);
}

TEST(a_name_keeps_words_that_look_like_newer_phrases) {
    EXPECT_TEXT(member_of(context, "- has timestamps as json")->column, "timestamps");
    EXPECT_TEXT(member_of(context, "- has one as text")->column, "one");
    EXPECT_TEXT(member_of(context, "- has one time as text")->column, "one_time");
    EXPECT_TEXT(member_of(context, "- belongs to Time as step from 5")->column, "step_from_5_id");
    EXPECT_TEXT(
        member_of(context, "- has a as text, renamed from x and optional")->renamed_from.key,
        "x_and_optional");

    const DdlFile *file = read_text(context, "Shed:\n- has period end as date\n"
                                             "- has a without overlaps as date\n"
                                             "- unique on (id, a without overlaps)\n"
                                             "- (id, period end) refers to Shed\n");
    VECTOR_EACH(constraint, stored(file, "shed")->constraints) {
        EXPECT(!VECTOR_LAST((*constraint)->columns).is_period);
    }
    EXPECT(file->needs.count == 0);
}

TEST(named_after_required_names_a_key_where_it_always_did) {
    const DdlMember *member = member_of(context, "- has a as text, unique, required named k");
    EXPECT_TEXT(member->constraint_name.key, "k");
    EXPECT(member->not_null.name.key == NULL);

    member = member_of(context, "- has a as text, required named n not valid");
    EXPECT_TEXT(member->not_null.name.key, "n");
    EXPECT(member->not_null.is_not_valid);

    member = member_of(context, "- belongs to Time, required named n, named k, not valid");
    EXPECT_TEXT(member->not_null.name.key, "n");
    EXPECT_TEXT(member->constraint_name.key, "k");
    EXPECT(member->key_options.is_not_valid && !member->not_null.is_not_valid);

    member = member_of(context, "- belongs to Time, required by constraint n not valid");
    EXPECT_TEXT(member->not_null.name.key, "n");
    EXPECT(!member->key_options.is_not_valid && member->not_null.is_not_valid);
}

TEST(a_partition_on_one_line_follows_its_parent) {
    const DdlFile *file = read_text(context, "Event[s]:\n- identified by (id, day)\n"
                                             "- has day as date\n- partitioned by range (day)\n"
                                             "- partition 2026 01: `FROM (1) TO (2)`\n"
                                             "- partition rest: default, renamed from other\n"
                                             "- partition \"Old\": `FROM (0) TO (1)`\n"
                                             "- stored in schema log\n"
                                             "Later:\n- partition of Events Rest: default\n"
                                             "- index on (day)\n");
    const DdlDeclaration *january = stored(file, "events_2026_01");
    EXPECT(january->partition.parent == stored(file, "events"));
    EXPECT(january->key.kind == DDL_KEY_NOTHING);
    EXPECT_TEXT(january->partition.bounds.text, "FROM (1) TO (2)");
    EXPECT_TEXT(january->named->space, "log");
    EXPECT_TEXT(stored(file, "events_rest")->renamed_from.plural.key, "events_other");
    EXPECT_TEXT(stored(file, "Old")->named->space, "log");
    EXPECT(stored(file, "later")->partition.parent == stored(file, "events_rest"));
    EXPECT(stored(file, "events")->members.items[0]->generation == DDL_GENERATION_AUTO_INCREMENT);
}

TEST(has_one_takes_any_unique_foreign_key) {
    const DdlFile *file =
        read_text(context, "Shed[s]:\n- has one Lock\n- has one Roof\n- has one Door as front\n"
                           "Lock[s]:\n- belongs to Shed, unique\n"
                           "Roof[s]:\n- identified by (shed)\n- belongs to Shed\n"
                           "Door[s]:\n- has a as number\n- (a) refers to Shed\n- unique on (a)\n");
    EXPECT(stored(file, "sheds")->has_ones.count == 3);
    EXPECT(stored(file, "sheds")->members.count == 0);
}

TEST(a_printed_name_reads_back_before_a_newer_option) {
    static const char *const names[] = {"is_optional",
                                        "optional",
                                        "a_not_valid",
                                        "a_storage_main",
                                        "of_a",
                                        "a_from_5",
                                        "a_no_inherit",
                                        "a_match_full",
                                        "a_by_constraint_b",
                                        "a_inherited",
                                        "a_cycling",
                                        "period_a",
                                        "a_without_overlaps",
                                        "a_nulls_not_distinct",
                                        "one_shed",
                                        "timestamps",
                                        "a_initially_deferred",
                                        "a_compressed_with_lz4",
                                        "nothing",
                                        "default"};
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        const char *name = spelling_name(context->arena, names[index]);
        const DdlFile *file = read_text(
            context, arena_format(context->arena,
                                  "Shed:\n- has %s as number, unique, named %s, deferrable\n"
                                  "- (id, %s) refers to Shed, named %s, not valid\n"
                                  "- partition %s: default\n",
                                  name, name, name, name, name));
        const DdlDeclaration *shed = stored(file, "shed");
        EXPECT_TEXT(shed->members.items[0]->constraint_name.key, names[index]);
        EXPECT_TEXT(shed->constraints.items[0]->name.key, names[index]);
        EXPECT_TEXT(shed->constraints.items[0]->columns.items[1].column, names[index]);
        stored(file, arena_format(context->arena, "shed_%s", names[index]));
    }
}

TEST(files_in_memory_are_included_in_a_stable_order) {
    SchemaText texts[] = {
        {"sql/b.sql", ""},
        {"sql/deep/a.sql", ""},
        {"sql/a.sqlite.sql", ""},
        {"billing.dsl", "Invoice[s]:\n- belongs to Shed\n"},
        {"ddl.dsl", "Include:\n- \"sql/b.sql\"\n- \"sql/**\"\n- \"*.dsl\"\nShed[s]:\n"},
    };
    Project project;
    Compilation compilation;
    REQUIRE(project_load(context, test_folder(context), NULL, &project));
    compile_texts(context, &project, &(SchemaTexts){texts, COUNT_OF(texts), 0}, &compilation);
    REQUIRE_NO_ERRORS();
    EXPECT(context->warning_count == 0);
    EXPECT(compilation.state.schema->tables.count == 2);
    const SourceList *files = &compilation.ddl->sql_files;
    REQUIRE(files->count == 3);
    EXPECT(text_ends_with(files->items[0]->path, "schema/sql/b.sql"));
    EXPECT(text_ends_with(files->items[1]->path, "schema/sql/a.sqlite.sql"));
    EXPECT(text_ends_with(files->items[2]->path, "schema/sql/deep/a.sql"));
}

#include "base/file.h"
#include "migrate/project_edit.h"
#include "tests/test.h"

/* The bytes of framework.json after the setting was raised to 18. */
static Buffer raised_bytes(Context *context, const char *bytes, size_t length) {
    const char *root = test_folder(context);
    const char *path = path_join(context->arena, root, "framework.json");
    Project project;
    Buffer result = {.arena = context->arena};
    REQUIRE(bytes == NULL || file_write(context, path, bytes, length));
    REQUIRE(project_load(context, root, NULL, &project));
    REQUIRE(project_raise_postgres(context, &project, 18));
    REQUIRE(project_load(context, root, NULL, &project));
    EXPECT(project.postgres >= 18);
    REQUIRE(file_read(context, path, &result));
    return result;
}

static const char *raised(Context *context, const char *text) {
    return raised_bytes(context, text, text != NULL ? strlen(text) : 0).data;
}

TEST(the_postgres_setting_is_added_in_the_layout_of_the_file) {
    EXPECT_TEXT(raised(context, NULL), "{\n  \"version\": 1,\n  \"postgres\": 18\n}\n");
    EXPECT_TEXT(raised(context, "{}"), "{\"postgres\": 18}");
    EXPECT_TEXT(raised(context, "{\"targets\": [\"postgres\"]}"),
                "{\"targets\": [\"postgres\"], \"postgres\": 18}");
    EXPECT_TEXT(raised(context, "\xef\xbb\xbf{\r\n\t\"ignore\": [\"\\\"}\"]\r\n}\r\n"),
                "\xef\xbb\xbf{\r\n\t\"ignore\": [\"\\\"}\"],\r\n\t\"postgres\": 18\r\n}\r\n");
}

TEST(the_postgres_setting_is_raised_and_never_lowered) {
    EXPECT_TEXT(raised(context, "{\"tracking\": {\"schema\": \"postgres\"}, \"postgres\" : 15 }"),
                "{\"tracking\": {\"schema\": \"postgres\"}, \"postgres\" : 18 }");
    EXPECT_TEXT(raised(context, "{\"postgres\": 19}"), "{\"postgres\": 19}");
}

TEST(settings_in_utf_16_stay_so) {
    static const char before[] = "\xff\xfe{\0}\0";
    static const char after[] = "\xff\xfe{\0\"\0p\0o\0s\0t\0g\0r\0e\0s\0\"\0:\0 \0001\0008\0}\0";
    Buffer bytes = raised_bytes(context, before, sizeof before - 1);
    REQUIRE(bytes.length == sizeof after - 1);
    EXPECT(memcmp(bytes.data, after, bytes.length) == 0);
}

#include "base/file.h"
#include "tests/test.h"

TEST(each_test_folder_is_new_and_empty) {
    const char *first = test_folder(context);
    REQUIRE(file_write(context, path_join(context->arena, first, "note"), "x", 1));
    Strings names = {0};
    REQUIRE(file_list(context, test_folder(context), &names));
    EXPECT_NUMBER(names.count, 0);
}

#include "runtime/postgres/catalog/reader.h"

const KindReader privilege_reader = {.kind = &privilege_kind};

#include "migrate/kinds/ownership/ownership.h"

const Kind ownership_kind = {KIND_OF(ownership, Ownership), .noun = "owner"};

#include "migrate/kinds/privilege/privilege.h"

const Kind privilege_kind = {KIND_OF(privilege, Privilege), .noun = "privilege"};

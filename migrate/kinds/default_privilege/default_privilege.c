#include "migrate/kinds/default_privilege/default_privilege.h"

const Kind default_privilege_kind = {KIND_OF(default_privilege, DefaultPrivilege),
                                     .noun = "default privilege"};

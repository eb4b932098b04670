#include "migrate/kinds/domain/domain.h"

const Kind domain_kind = {KIND_OF(domain, Domain), .noun = "domain"};
const Kind domain_check_kind = {KIND_OF(domain_check, DomainCheck), .noun = "domain_check"};

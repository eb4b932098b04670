#include "migrate/kinds/composite/composite.h"

const Kind composite_kind = {KIND_OF(composite, Composite), .noun = "composite"};
const Kind attribute_kind = {KIND_OF(attribute, Attribute), .noun = "attribute"};

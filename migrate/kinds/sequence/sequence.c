#include "migrate/kinds/sequence/sequence.h"

const Kind sequence_kind = {KIND_OF(sequence, Sequence), .noun = "sequence"};

/* Languages, as tags such as "pt-BR" name them. */
#pragma once

#include "base/slice.h"

/* Its first part, in two letters where the language has such a code: "pt" for "pt_BR" and for "por". */
Slice language_primary(Slice tag);
/* Whether it is the two letters of one of the usual languages. */
bool language_is_known(Slice code);

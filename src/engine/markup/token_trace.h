/* `dump tokens`: the lexer's callbacks in the notation of Connolly's paper. */
#pragma once

#include "base/writer.h"

void token_trace_write(Slice source, Arena scratch, Writer *out);

/* The plain text of an RTF file, as TextEdit and WordPad save a list unless they are told not to. */
#pragma once

#include "sources/sets/decode.h"

static inline bool rtf_is(Slice text) {
    return slice_starts_with(text, "{\\rtf");
}

/* A line for each paragraph or row of a table, with tabs between cells. */
void rtf_write_text(Slice rtf, Decoder *decoder, Writer *out);

/* Undoes a body's Content-Encoding, with zlib and Brotli, which open on first use. libcurl could do that too,
 * but does not say whether the packed stream came to its end, and half a page must not pass for a whole one.
 */
#pragma once

#include "base/slice.h"

#define ACCEPTED_ENCODINGS "gzip, deflate, br"

typedef struct Unpacker Unpacker;
/* Returns whether to go on. */
typedef bool (*UnpackedTaker)(void *context, Slice bytes);

/* NULL if the header names no packing that is known. Some servers put a charset there, and Chromium then
 * takes the body as it is. */
Unpacker *unpacker_open(Slice content_encoding);
/* False if the bytes are damaged, or `take` wants no more. */
bool unpacker_feed(Unpacker *unpacker, Slice bytes, UnpackedTaker take, void *context);
bool unpacker_has_ended(const Unpacker *unpacker);
/* It may be NULL. */
void unpacker_close(Unpacker *unpacker);

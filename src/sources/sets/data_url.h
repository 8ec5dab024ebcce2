/* data: URLs (RFC 2397). What they say of their type is passed over, since content is recognised by itself.
 */
#pragma once

#include "base/writer.h"

static inline bool data_url_is(Slice url) {
    return slice_starts_with(url, "data:");
}
/* Decodes up to `capacity` bytes, and returns how many. There are never more than the URL has. */
size_t data_url_read(Slice url, char *buffer, size_t capacity);
/* Skips whatever is no digit of base64 or a percent escape for one. */
void base64_write_decoded(Slice text, Writer *out);

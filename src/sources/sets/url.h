/* http and https URLs. Each has one spelling here, which confinement and the cache rely on: the scheme and
 * host in lower case, no default port, no credentials, no "." or "..", no fragment, and only ASCII in the
 * path. */
#pragma once

#include "base/writer.h"

static inline bool url_is_web(Slice text) {
    return slice_starts_with(text, "http://") || slice_starts_with(text, "https://");
}

/* `base` is such a URL, or else `reference` is absolute. False when the result has no usable host. */
bool url_resolve(Slice base, Slice reference, Writer *out);

/* Up to the slash that starts the path. */
Slice url_origin(Slice url);

/* `text` itself unless it is a URL. */
static inline Slice url_without_query(Slice text) {
    return url_is_web(text) ? slice_head(text, slice_find_byte(text, '?')) : text;
}

/* The "name:password" of a URL as it was written, without its "@"; or an empty slice. */
Slice url_credentials(Slice url);

/* `patterns` are separated by spaces or commas. docs/network.md gives their form. */
bool url_is_allowed(Slice url, Slice patterns);

/* A URL with this in it stands for the answer to one POST, which is sent when that is first asked for and
 * never again. */
#define POSTED "#posted-"

static inline bool url_is_posted(const char *url) {
    return url_is_web(slice_of(url)) && strstr(url, POSTED);
}

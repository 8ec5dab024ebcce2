/* All that we read of a request ourselves. libmicrohttpd has taken it apart. */
#pragma once

#include "sources/sets/path.h"

/* Decodes the part of an address that names a file. Returns NULL, or why it may not be called so. No name
 * that passes leads out of the folder that it is joined to. */
const char *request_read_name(Slice encoded, Path name);
/* The same for one that is not encoded. */
const char *request_judge_name(Slice name);

/* Without its port and brackets. */
Slice request_host_name(Slice host);
/* Whether that is an address, or one of the space-separated `names`, by itself or in .local. Any other name
 * may be an attacker's, which has been made to lead here. */
bool request_host_is_own(Slice host, const char *names);

/* Each is empty if the request lacks that header. */
typedef struct {
    Slice method, host, origin, referer, fetch_site;
    bool is_secure;
    bool is_entrance; /* a page that a link elsewhere may lead to */
} RequestSource;

bool request_is_from_other_site(const RequestSource *source);

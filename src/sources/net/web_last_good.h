/* The last copy of a data source that could be read. */
#pragma once

#include "sources/net/web.h"

/* No answer touches it, and it is kept even where the server
 * forbids storing. `name` gets the URL under which web_read finds it. False if there is none. */
bool web_find_validated(Web *web, const char *asked, char name[LIMIT_URL_BYTES], FileInfo *info);
/* Makes it the same as the copy of `found`, to which `asked` has led. */
void web_vouch(Web *web, const char *asked, const char *found);
/* When a server last said that the copy holds, in Unix time. */
int64_t web_confirmed_at(Web *web, const char *url);

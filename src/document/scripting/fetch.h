/* One request of a script to a server, under the same-origin rule: its preflight, its redirects and its CORS
 * check (Fetch, 4). All that is decided here, and nothing in the helper. */
#pragma once

#include "document/scripting/protocol.h"
#include "sources/net/web_state.h"

typedef struct Fetch Fetch;

/* `origin` is the page's, or "null" for one that no server sent. NULL if there is no memory. */
Fetch *fetch_start(Web *web, Slice origin, const char *url, const Message *request);

/* False while it is under way. `response` then holds until it is closed. */
bool fetch_finish(Fetch *fetch, Message *response);

/* `fetch` may be NULL. */
void fetch_close(Fetch *fetch);

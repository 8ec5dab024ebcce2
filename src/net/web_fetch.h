/* The thread that fetches files and writes the cache. A file arrives in memory, and becomes the copy only
 * once it is whole. Redirects are not followed here but remembered, so that each step is confined and cached.
 */
#pragma once

#include "net/web_state.h"

/* Runs until the Web is closing. */
void *web_fetch_run(void *web);

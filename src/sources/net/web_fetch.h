/* The thread that fetches files and writes the cache. A file arrives in memory, and becomes the copy only
 * once it is whole. A redirect is followed to its end, each step confined, before anything is replaced.
 */
#pragma once

#include "sources/net/web_state.h"

/* Runs until the Web is closing. */
void *web_fetch_run(void *web);

/* Sets from servers: a server itself, from which no local file can be reached, or a zip on one. */
#pragma once

#include "sources/net/web.h"

/* Lets `set`, and those opened after it, reach the URLs that `web` allows. */
void web_set_connect(DocumentSet *set, Web *web);

/* A zip is opened as far as there is a copy of it. It shows under a root of its own, and `location` is then
 * changed to that. */
void web_set_open(DocumentSet *set, Location *location);

/* Whether it is a zip that has come. */
bool web_set_is_download(const DocumentSet *set);

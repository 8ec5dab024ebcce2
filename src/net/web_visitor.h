/* What belongs to one visitor: their cookies, what they send, and whatever is fetched from then on. */
#pragma once

#include "net/web.h"

/* From now on nothing is written to the cache. */
void web_begin_private(Web *web);
/* Changes `url` to the one that stands for the answer. `origin` is the form's, or empty. */
LoadStatus web_post(Web *web, char url[LIMIT_URL_BYTES], const char *type, Slice body, Slice origin);
void web_forget_visitor(Web *web);

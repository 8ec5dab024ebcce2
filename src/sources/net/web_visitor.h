/* What belongs to one visitor: their cookies, what they send, and whatever is fetched from then on. */
#pragma once

#include "sources/net/web.h"

/* From now on, any cookie that goes out or comes in may be theirs, and begins the private part of the visit.
 */
void web_note_visitor(Web *web);
/* From now on nothing is written to the cache. */
void web_begin_private(Web *web);
bool web_is_private(Web *web);
/* Whether there is anything for web_forget_visitor to forget. */
bool web_holds_private(Web *web);
/* For a visitor who has left nothing. The screen's own cookies stay. */
void web_let_visitor_go(Web *web);
/* Changes `url` to the one that stands for the answer. `origin` is the form's, or empty. */
LoadStatus web_post(Web *web, char url[LIMIT_URL_BYTES], const char *type, Slice body, Slice origin);
void web_forget_visitor(Web *web);

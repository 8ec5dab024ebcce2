/* A page's style sheets: the defaults, the user's, and every way that an author can attach one. */
#pragma once

#include "document/page/page.h"

/* Makes the rule table and the cascade of a page that has been parsed. False after an error. */
bool sheets_attach(Page *page);
/* Adds those of the last frame's document. */
void sheets_attach_to_frame(Page *page, const Markup *markup);

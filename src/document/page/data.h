/* A page with data links is a template. This reads its sources and fills it in, before it is parsed. */
#pragma once

#include "document/page/page.h"

/* Replaces the markup's text if it is such a page. False after setting its `cause`. */
bool page_data_take(Page *page, const Location *location, Markup *markup);
/* Returns NULL, or why it cannot be filled. */
const char *page_data_fill(Page *page, Template *template, Writer *out);

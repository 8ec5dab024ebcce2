/* The search page, placard:search?QUERY: the field and the results.
 * Its fragment is "results" once the keyboard has been put away. */
#pragma once

#include "document/page/page.h"
#include "shell/search/index.h"

void search_page_write(Page *page, SearchIndex *index, Writer *out);
Location search_page_location(Slice query, bool is_typing);
/* Finds the query in the page's text. Returns the hit, and in `top` how far down it is. */
Slice search_page_find_hit(const Page *page, Slice query, int *top);

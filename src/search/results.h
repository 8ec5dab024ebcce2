/* The search page, placard:search?QUERY: the field, the results and the on-screen keyboard.
 * Its fragment is "results" once the keyboard has been put away. */
#pragma once

#include "page/page.h"
#include "search/index.h"

void search_page_write(Page *page, SearchIndex *index, Writer *out);
/* Adds a character to the location's query, or with '\b' takes one away. */
void search_page_edit(Location *location, uint32_t character);
/* Finds the query in the page's text. Returns the hit, and in `top` how far down it is. */
Slice search_page_find_hit(const Page *page, Slice query, int *top);

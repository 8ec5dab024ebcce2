/* What a location holds, and the markup that it becomes, for a page and for a frame alike. */
#pragma once

#include "document/page/page.h"

/* Checks that `location` is something to show, and turns a folder into its index page and a sheet into
 * its document. The current page is left alone, so a link that fails can keep it. */
LoadStatus page_locate(const Page *page, Location *location);

/* Adds the file or folder at `location` to the page's files, and converts it. False after setting the
 * markup's `failure` or `cause`. */
bool page_convert(Page *page, Location *location, bool is_framed, Markup *markup);

/* Between these two, Placard writes a page of its own. */
Writer page_begin_own(Page *page);
Markup page_end_own(Page *page, const Writer *html, const char *path);

/* A folder with this query stands for its index page, or else for a clock. */
#define QUIET_QUERY "quiet"

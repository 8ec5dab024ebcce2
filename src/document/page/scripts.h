/* Whether a page has scripts, and which files they need. They are run by
 * shell/scripts/. */
#pragma once

#include "document/page/page.h"

#define SCRIPT_HELPER "placard-script"

/* Not, for one, in a thumbnail. */
bool page_scripts_may_run(const Page *page);

/* Call between parsing and styling. */
void page_scripts_find(Page *page, bool is_refused);

/* Adds the files that <script> elements name, so that they are fetched, kept and watched with the page. */
void page_scripts_note_files(Page *page);

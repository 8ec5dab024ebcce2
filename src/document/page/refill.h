/* New markup for a document that is there already, made into edits. Each function is false if the document
 * must be loaded again instead. */
#pragma once

#include "document/page/page.h"

/* Fills its templates with the data as it is now. Call page_save_changes first. */
bool page_refill(Page *page);
/* For one that Placard has written itself. */
bool page_rewrite(Page *page, Slice html);

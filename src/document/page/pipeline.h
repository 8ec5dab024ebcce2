/* From a location to a display list: converting, parsing, attaching sheets and laying out. */
#pragma once

#include "document/page/page.h"

typedef enum { EXTENT_FIRST_SCREEN, EXTENT_WHOLE } PageExtent;

/* Replaces the page by the one at a location that page_locate has passed. False when it shows an error page
 * instead, and then its `fault` says why. */
bool page_load(Page *page, const Location *location, PageExtent extent);
/* For Placard's own documents, which bring all their styles. */
void page_load_bare(Page *page, Slice html);
/* Builds an edited page anew in fresh memory, from its tree as it is. False as page_load is. */
bool page_rebuild(Page *page);
/* Whether edits have left so much behind that this is due. */
bool page_is_worn(const Page *page);
/* These show the error page for something that could not be located. */
void page_show_failure(Page *page, const Location *location, const char *cause);
void page_show_status(Page *page, const Location *location, LoadStatus status);

/* Lays the page out again, keeping its tree and sheets. */
void page_lay_out(Page *page, PageExtent extent);
/* After a change in its marks: does as little as that needs. True if it had to be laid out again; otherwise
 * the marks say what to repaint. */
bool page_apply_changes(Page *page);

/* The first steps of page_load, for the commands that need no layout. Each is false after an error. */
bool page_read(Page *page, const Location *location);
bool page_parse(Page *page, const Grammar *html_grammar, bool keeps_stray_tags, unsigned memory_percent);

bool page_read_styled(Page *page, const Location *location);

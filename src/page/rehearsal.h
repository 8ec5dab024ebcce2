/* A page's files on servers. A rehearsal builds the page out of sight, only to ask for them. It has memory of
 * its own and guesses the size of text, so the page on screen and its fonts are left alone. */
#pragma once

#include "page/page.h"

/* How long a server is waited for when there is a copy to show instead, in milliseconds. */
enum { SERVER_PATIENCE = 1500 };

/* AWAITS_RETRY: the server has failed to send a file that the page on screen does not lack too. */
typedef enum { AWAITS_TEXT, AWAITS_PICTURES, AWAITS_RETRY, AWAITS_NOTHING } PageWait;

/* Asks for all that the page at `location` would need in place of `shown`, and says what is still on its way.
 */
PageWait page_rehearse(const Page *shown, const Location *location);

/* Has the page's files written to the cache. Unless `replaces`, older copies there stay. */
void page_keep_files(const Page *page, bool replaces);

/* A page's files on servers. Building a page asks for them, so a draft is built until it has them all. */
#pragma once

#include "document/page/page.h"

/* How long a server is waited for when there is a copy to show instead, in milliseconds. */
enum { SERVER_PATIENCE = 1500 };

/* AWAITS_RETRY: the server has failed to send a file that the page on screen does not lack too. */
typedef enum { AWAITS_TEXT, AWAITS_PICTURES, AWAITS_RETRY, AWAITS_NOTHING } PageWait;

/* Builds `draft` at the location, if there is anything there, and says what is still on its way. */
PageWait page_fetch(Page *draft, const Location *location, const Page *shown);

/* Has the page's files written to the cache. Unless `replaces`, older copies there stay. */
void page_keep_files(const Page *page, bool replaces);

/* What is in libcurl's jar, which lives in memory only. The caller holds the lock. */
#pragma once

#include "sources/net/web_transfer.h"

/* Call before a request, and when it has been answered. */
void web_cookies_note_request(Transfer *transfer);
void web_cookies_note_answer(Transfer *transfer);
/* Empties the jar if it is the last visitor's. */
void web_cookies_forget(Fetcher *fetcher);

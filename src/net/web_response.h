/* What a server's status and headers mean for the copy in the cache. */
#pragma once

#include "net/web_answer.h"
#include "net/web_transfer.h"

Answer web_response_read(const Transfer *transfer, CURLcode result);
/* Some servers put a charset there. Chromium then takes the body as it is, and libcurl gives up. */
bool web_response_has_nonsense_encoding(const Transfer *transfer, CURLcode result);

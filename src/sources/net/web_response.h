/* What a server's status and headers mean for the copy in the cache. */
#pragma once

#include "sources/net/web_answer.h"
#include "sources/net/web_transfer.h"

Answer web_response_read(const Transfer *transfer, CURLcode result);

/* Whether it has come whole, whatever it says. */
LoadStatus web_response_status(const Transfer *transfer, CURLcode result);

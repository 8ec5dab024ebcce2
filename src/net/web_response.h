/* What a server's status and headers mean for the copy in the cache. */
#pragma once

#include "net/web_answer.h"
#include "net/web_transfer.h"

Answer web_response_read(const Transfer *transfer, CURLcode result);

/* What a transfer asks of a server. Each redirect makes another request. */
#pragma once

#include "sources/net/web_transfer.h"

/* With the lock held. libcurl reads the proxy variables and verifies certificates by default. */
bool web_request_start(Transfer *transfer);
void web_request_end(Transfer *transfer);
/* The "name:password" for where it has got to, or NULL. */
const char *web_request_credentials(const Transfer *transfer);

/* The parts of that which a script's exchange needs too. NULL if libcurl is missing. */
CURL *web_request_open(Transfer *transfer);
void web_request_send_cookies(Transfer *transfer);

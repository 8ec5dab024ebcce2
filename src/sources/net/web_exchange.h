/* One request with its answer, whatever that is, for a script. It follows no redirect, and nothing of it is
 * cached. The web's descriptor becomes readable when the answer has come. */
#pragma once

#include "sources/net/web_transfer.h"

typedef struct {
    const char *url, *method;
    Slice headers; /* a line for each */
    Slice body;
    bool sends_credentials; /* cookies, and the start URL's password */
} ExchangeRequest;

typedef struct {
    LoadStatus status; /* LOAD_OK if the server has answered at all */
    int code;
    Slice headers, body;
} ExchangeAnswer;

/* It keeps a copy of the request. NULL if there is no memory. */
Exchange *web_exchange_start(Web *web, const ExchangeRequest *request);

/* False while it is under way. The answer holds until it is closed. */
bool web_exchange_answer(Web *web, const Exchange *exchange, ExchangeAnswer *answer);

/* `exchange` may be NULL. */
void web_exchange_close(Web *web, Exchange *exchange);

/* The rest is for the thread that fetches. */

/* Starts those that wait, and frees those that are closed. Returns whether any is under way. */
bool web_exchanges_follow(Fetcher *fetcher);

/* False if the handle is no exchange's. */
bool web_exchanges_finish(Fetcher *fetcher, const CURL *handle, CURLcode result);

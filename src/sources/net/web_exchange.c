/* The loop adds an exchange to the web's list and marks it closed. Only the thread touches libcurl, and only
 * it frees one. */
#include "sources/net/web_exchange.h"

#include "sources/net/web_cookies.h"
#include "sources/net/web_request.h"
#include "sources/sets/url.h"

#include "sources/net/web_response.h"
#include <stdlib.h>
#include <sys/eventfd.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
} Received;

struct Exchange {
    Exchange *next;
    enum { EXCHANGE_WAITS, EXCHANGE_RUNS, EXCHANGE_IS_ANSWERED } state;
    bool is_closed, sends_credentials;
    char method[16];
    Transfer transfer;
    LoadStatus status;
    long code;
    Received headers, body;
    size_t header_bytes, body_bytes;
    char request[]; /* its headers, and then its body */
};

Exchange *web_exchange_start(Web *web, const ExchangeRequest *request) {
    Exchange *exchange = calloc(1, sizeof *exchange + request->headers.length + request->body.length);
    if (!exchange)
        return NULL;
    exchange->sends_credentials = request->sends_credentials;
    exchange->header_bytes = request->headers.length;
    exchange->body_bytes = request->body.length;
    Writer copy = writer_over(exchange->request, request->headers.length + request->body.length);
    writer_put(&copy, request->headers);
    writer_put(&copy, request->body);
    string_set(exchange->method, sizeof exchange->method, slice_of(request->method));
    string_set(exchange->transfer.url, sizeof exchange->transfer.url, slice_of(request->url));
    pthread_mutex_lock(&web->lock);
    if (!web_may_reach(web, request->url)) {
        exchange->state = EXCHANGE_IS_ANSWERED;
        exchange->status = LOAD_NOT_ALLOWED;
    }
    exchange->transfer.visitor = web->visitor;
    exchange->next = web->exchanges;
    web->exchanges = exchange;
    pthread_mutex_unlock(&web->lock);
    eventfd_write(web->to_thread, 1);
    return exchange;
}

static Slice bytes_of(const Received *received) {
    return (Slice){received->bytes ? received->bytes : "", received->length};
}

bool web_exchange_answer(Web *web, const Exchange *exchange, ExchangeAnswer *answer) {
    pthread_mutex_lock(&web->lock);
    bool is_answered = exchange->state == EXCHANGE_IS_ANSWERED;
    pthread_mutex_unlock(&web->lock);
    if (is_answered)
        *answer = (ExchangeAnswer){exchange->status, (int)exchange->code, bytes_of(&exchange->headers),
                                   bytes_of(&exchange->body)};
    return is_answered;
}

void web_exchange_close(Web *web, Exchange *exchange) {
    if (!exchange)
        return;
    pthread_mutex_lock(&web->lock);
    exchange->is_closed = true;
    pthread_mutex_unlock(&web->lock);
    eventfd_write(web->to_thread, 1);
}

static size_t receive(char *bytes, size_t size, size_t count, void *context) {
    Received *received = context;
    size_t length = size * count;
    if (received->length + length > LIMIT_SCRIPT_FILE_BYTES)
        return 0;
    if (received->length + length > received->capacity) {
        size_t capacity = (received->length + length) / 2 * 3 + 2;
        char *grown = realloc(received->bytes, capacity);
        if (!grown)
            return 0;
        *received = (Received){grown, received->length, capacity};
    }
    if (length)
        memcpy(received->bytes + received->length, bytes, length);
    received->length += length;
    return length;
}

static void add_headers(Exchange *exchange) {
    Transfer *transfer = &exchange->transfer;
    for (Slice lines = {exchange->request, exchange->header_bytes}; lines.length;) {
        Slice line = slice_cut(&lines, '\n');
        char *copy = strndup(line.data, line.length);
        struct curl_slist *longer =
            copy ? transfer->fetcher->curl.curl_slist_append(transfer->headers, copy) : NULL;
        transfer->headers = longer ? longer : transfer->headers;
        free(copy);
    }
}

/* With the lock held. */
static bool begin(Fetcher *fetcher, Exchange *exchange) {
    const Web *web = fetcher->web;
    Transfer *transfer = &exchange->transfer;
    transfer->fetcher = fetcher;
    add_headers(exchange);
    CURL *handle = web_request_open(transfer);
    if (!handle)
        return false;
    __typeof__(curl_easy_setopt) *set = fetcher->curl.curl_easy_setopt;
    set(handle, CURLOPT_HTTPHEADER, transfer->headers);
    set(handle, CURLOPT_WRITEFUNCTION, receive);
    set(handle, CURLOPT_WRITEDATA, &exchange->body);
    set(handle, CURLOPT_HEADERFUNCTION, receive);
    set(handle, CURLOPT_HEADERDATA, &exchange->headers);
    set(handle, CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
    set(handle, CURLOPT_ACCEPT_ENCODING, "");
    set(handle, CURLOPT_CUSTOMREQUEST, exchange->method);
    set(handle, CURLOPT_NOBODY, (long)!strcmp(exchange->method, "HEAD"));
    if (exchange->body_bytes || !strcmp(exchange->method, "POST")) {
        set(handle, CURLOPT_POSTFIELDSIZE, (long)exchange->body_bytes);
        set(handle, CURLOPT_POSTFIELDS, exchange->request + exchange->header_bytes);
        /* As for a form, so that it is never sent twice. */
        set(handle, CURLOPT_FRESH_CONNECT, 1L);
    }
    if (exchange->sends_credentials) {
        web_request_send_cookies(transfer);
        if (web->credentials[0] && slice_is(url_origin(slice_of(transfer->url)), web->start)) {
            set(handle, CURLOPT_HTTPAUTH, web->uses_digest ? CURLAUTH_DIGEST : CURLAUTH_BASIC);
            set(handle, CURLOPT_USERPWD, web->credentials);
        }
    }
    fetcher->curl.curl_multi_add_handle(fetcher->multi, handle);
    return true;
}

/* With the lock held. */
static void settle(Web *web, Exchange *exchange, LoadStatus status) {
    if (exchange->transfer.handle)
        web_request_end(&exchange->transfer);
    exchange->status = status;
    exchange->state = EXCHANGE_IS_ANSWERED;
    eventfd_write(web->from_thread, 1);
}

bool web_exchanges_follow(Fetcher *fetcher) {
    Web *web = fetcher->web;
    bool has_any = false;
    pthread_mutex_lock(&web->lock);
    for (Exchange **link = &web->exchanges, *exchange; (exchange = *link);) {
        /* The last visitor's answer must not bring the next one a cookie. */
        exchange->is_closed |= web->is_closing;
        bool is_unwanted = exchange->is_closed || exchange->transfer.visitor != web->visitor;
        if (exchange->state != EXCHANGE_IS_ANSWERED && is_unwanted)
            settle(web, exchange, LOAD_CUT_SHORT);
        else if (exchange->state == EXCHANGE_WAITS && fetcher->multi && begin(fetcher, exchange))
            exchange->state = EXCHANGE_RUNS;
        else if (exchange->state == EXCHANGE_WAITS && fetcher->has_tried_curl)
            settle(web, exchange, LOAD_NO_CURL);
        has_any |= exchange->state == EXCHANGE_RUNS;
        if (!exchange->is_closed) {
            link = &exchange->next;
            continue;
        }
        *link = exchange->next;
        free(exchange->headers.bytes);
        free(exchange->body.bytes);
        free(exchange);
    }
    pthread_mutex_unlock(&web->lock);
    return has_any;
}

bool web_exchanges_finish(Fetcher *fetcher, const CURL *handle, CURLcode result) {
    Web *web = fetcher->web;
    pthread_mutex_lock(&web->lock);
    Exchange *exchange = web->exchanges;
    while (exchange && exchange->transfer.handle != handle)
        exchange = exchange->next;
    if (exchange) {
        exchange->code = transfer_code(&exchange->transfer);
        if (exchange->sends_credentials)
            web_cookies_note_answer(&exchange->transfer);
        settle(web, exchange,
               result == CURLE_WRITE_ERROR ? LOAD_TOO_LARGE
                                           : web_response_status(&exchange->transfer, result));
    }
    pthread_mutex_unlock(&web->lock);
    return exchange;
}

#include "sources/net/web_request.h"

#include "base/language.h"
#include "platform/words.h"
#include "sources/net/web_body.h"
#include "sources/net/web_cookies.h"
#include "sources/sets/location.h"

#include <stdio.h>
#include <stdlib.h>

static void add_header(Transfer *transfer, const char *name, const char *value) {
    char line[512];
    Writer out = writer_over(line, sizeof line);
    writer_put_string(&out, name);
    writer_put_string(&out, value);
    struct curl_slist *longer =
        *value ? transfer->fetcher->curl.curl_slist_append(transfer->headers, writer_string(&out)) : NULL;
    transfer->headers = longer ? longer : transfer->headers;
}

/* As a browser that is set to that language says it. */
static void add_language(Transfer *transfer) {
    char tags[96];
    Slice tag = slice_of(words_language()), primary = language_primary(tag);
    for (size_t i = 0; i < tag.length; i++)
        if (!ascii_is_alphanumeric(tag.data[i]) && tag.data[i] != '-')
            tag.length = i;
    snprintf(tags, sizeof tags, primary.length < tag.length ? "%.*s,%.*s;q=0.9" : "%.*s",
             SLICE_ARGUMENTS(tag), SLICE_ARGUMENTS(primary));
    add_header(transfer, "Accept-Language: ", tags);
}

/* A set's tag goes along through its redirects, which may be signed anew each time. Its date says nothing of
 * a file at another path, which may well be older. */
static void add_validators(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    Resource *resource = transfer->is_set ? transfer->resource : web_find_resource(web, transfer->url);
    if (!resource || !resource->has_copy || resource->description.redirect[0])
        return;
    add_header(transfer, "If-None-Match: ", resource->description.tag);
    if (!transfer->is_set || resource->description.source == transfer_source(transfer))
        add_header(transfer, "If-Modified-Since: ", resource->description.modified);
}

/* libcurl would send it again by itself if a connection that it used before turned out dead. */
static void add_post(Transfer *transfer) {
    __typeof__(curl_easy_setopt) *set = transfer->fetcher->curl.curl_easy_setopt;
    add_header(transfer, "Content-Type: ", transfer->post->type);
    add_header(transfer, "Origin: ", transfer->post->origin);
    set(transfer->handle, CURLOPT_POSTFIELDSIZE, (long)transfer->post->size);
    set(transfer->handle, CURLOPT_POSTFIELDS, transfer->post->body);
    set(transfer->handle, CURLOPT_FRESH_CONNECT, 1L);
}

const char *web_request_credentials(const Transfer *transfer) {
    const Web *web = transfer->fetcher->web;
    Slice origin = url_origin(slice_of(transfer->url));
    if (transfer->credentials[0] && slice_equal(origin, url_origin(slice_of(transfer->resource->url))))
        return transfer->credentials;
    return web->credentials[0] && slice_equal(origin, slice_of(web->start)) ? web->credentials : NULL;
}

CURL *web_request_open(Transfer *transfer) {
    enum { SLOWEST_BYTES_A_SECOND = 16 };
    Fetcher *fetcher = transfer->fetcher;
    const Web *web = fetcher->web;
    CURL *handle = transfer->handle = fetcher->multi ? fetcher->curl.curl_easy_init() : NULL;
    if (!handle)
        return NULL;
    long timeout = transfer_timeout(web);
    __typeof__(curl_easy_setopt) *set = fetcher->curl.curl_easy_setopt;
    set(handle, CURLOPT_URL, transfer->url);
    set(handle, CURLOPT_PRIVATE, transfer);
    set(handle, CURLOPT_USERAGENT, "Placard");
    add_language(transfer);
    set(handle, CURLOPT_NOSIGNAL, 1L);
    set(handle, CURLOPT_CONNECTTIMEOUT, timeout);
    set(handle, CURLOPT_LOW_SPEED_LIMIT, (long)SLOWEST_BYTES_A_SECOND);
    set(handle, CURLOPT_LOW_SPEED_TIME, timeout);
    set(handle, CURLOPT_TIMEOUT, timeout * (transfer->is_set ? TIMEOUTS_FOR_A_SET : TIMEOUTS_FOR_A_FILE));
    if (web->ca_file[0])
        set(handle, CURLOPT_CAINFO, web->ca_file);
    return handle;
}

void web_request_send_cookies(Transfer *transfer) {
    __typeof__(curl_easy_setopt) *set = transfer->fetcher->curl.curl_easy_setopt;
    set(transfer->handle, CURLOPT_SHARE, transfer->fetcher->cookies);
    set(transfer->handle, CURLOPT_COOKIEFILE, ""); /* turns the engine on, and reads no file */
    web_cookies_note_request(transfer);
}

bool web_request_start(Transfer *transfer) {
    Fetcher *fetcher = transfer->fetcher;
    CURL *handle = web_request_open(transfer);
    if (!handle)
        return false;
    if (transfer->post)
        add_post(transfer);
    else
        add_validators(transfer);
    __typeof__(curl_easy_setopt) *set = fetcher->curl.curl_easy_setopt;
    set(handle, CURLOPT_WRITEFUNCTION, web_body_receive);
    set(handle, CURLOPT_WRITEDATA, transfer);
    set(handle, CURLOPT_HTTPHEADER, transfer->headers);
    set(handle, CURLOPT_HTTPAUTH, transfer->uses_digest ? CURLAUTH_DIGEST : CURLAUTH_BASIC);
    set(handle, CURLOPT_ACCEPT_ENCODING, ACCEPTED_ENCODINGS);
    set(handle, CURLOPT_HTTP_CONTENT_DECODING, 0L);
    if (web_request_credentials(transfer))
        set(handle, CURLOPT_USERPWD, web_request_credentials(transfer));
    web_request_send_cookies(transfer);
    fetcher->curl.curl_multi_add_handle(fetcher->multi, handle);
    return true;
}

void web_request_end(Transfer *transfer) {
    Fetcher *fetcher = transfer->fetcher;
    if (transfer->handle)
        fetcher->curl.curl_multi_remove_handle(fetcher->multi, transfer->handle);
    fetcher->curl.curl_easy_cleanup(transfer->handle);
    fetcher->curl.curl_slist_free_all(transfer->headers);
    fetcher->memory -= transfer->size;
    free(transfer->content);
    download_close(&transfer->download);
    unpacker_close(transfer->unpacker);
    transfer->unpacker = NULL;
    transfer->has_body = false;
    transfer->handle = NULL;
    transfer->headers = NULL;
    transfer->content = NULL;
    transfer->size = transfer->capacity = 0;
}

/* One file on its way through libcurl. Only the thread that fetches knows of it. */
#pragma once

#include "base/library.h"
#include "sources/net/web_download.h"
#include "sources/net/web_state.h"
#include "sources/net/web_unpack.h"

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>

/* clang-format off */
#define CURL_FUNCTIONS(X) \
    X(curl_global_init) X(curl_global_cleanup) X(curl_easy_init) X(curl_easy_cleanup) X(curl_easy_setopt) \
    X(curl_easy_getinfo) X(curl_easy_header) X(curl_multi_init) X(curl_multi_cleanup) X(curl_multi_add_handle) \
    X(curl_multi_remove_handle) X(curl_multi_perform) X(curl_multi_poll) X(curl_multi_info_read) \
    X(curl_slist_append) X(curl_slist_free_all) X(curl_getdate) \
    X(curl_share_init) X(curl_share_setopt) X(curl_share_cleanup)
/* clang-format on */

enum {
    PARALLEL_TRANSFERS = 8,
    TIMEOUTS_FOR_A_FILE = 3,
    TIMEOUTS_FOR_A_SET = 180,
    SECONDS_FOR_A_DOWNLOAD = 24 * 3600
};
/* Cameras never finish, so they have places beyond those. */
enum { PLACES = PARALLEL_TRANSFERS + LIMIT_CAMERAS };

typedef struct Fetcher Fetcher;

typedef struct {
    Fetcher *fetcher;
    Resource *resource; /* NULL while the place is free */
    CURL *handle;
    struct curl_slist *headers;
    char *content;
    size_t size, capacity;
    Download download; /* what came before `content` */
    uint64_t checksum; /* of that */
    Post *post;        /* while the request is one */
    const ShareService *share;
    uint32_t visitor;
    bool is_private;
    bool is_recording; /* a video or a sound */
    bool is_set, may_be_set, is_too_large;
    bool is_streaming;  /* it is a camera's, and has given a frame */
    bool has_body;      /* some of it has come */
    Unpacker *unpacker; /* NULL if that is not packed */
    bool uses_digest;
    bool sends_cookie;
    bool is_personal; /* a cookie has gone out or come in on the way, with a visitor there */
    char credentials[CREDENTIAL_BYTES];
    char fragment[256];        /* that the redirects have named */
    char url[LIMIT_URL_BYTES]; /* where the redirects have led so far */
    int hops;
    int64_t redirect_lifetime;
    bool may_store_redirect;
} Transfer;

struct Fetcher {
    Web *web;
    struct {
        CURL_FUNCTIONS(LIBRARY_POINTER)
    } curl;
    bool has_tried_curl;
    CURLM *multi;
    CURLSH *cookies;
    uint32_t visitor; /* whose they are */
    size_t memory;
    Transfer transfers[PLACES];
};

long transfer_timeout(const Web *web);
long transfer_code(const Transfer *transfer);
/* Its values, joined by commas if `joins`. Empty if they do not fit, or would not stay one line. */
Slice transfer_header(const Transfer *transfer, const char *name, bool joins, char *buffer, size_t capacity);
void transfer_set_timeout(const Transfer *transfer, long seconds);
/* A form that is refused usually comes back, with the reason. */
bool transfer_has_page(const Transfer *transfer);
/* 0 for a file that comes from where it was asked for. */
uint64_t transfer_source(const Transfer *transfer);

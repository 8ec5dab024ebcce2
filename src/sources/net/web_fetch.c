/* One loop over libcurl's multi interface: it starts what has been asked for, lets the transfers advance,
 * and finishes those that have ended. */
#include "sources/net/web_fetch.h"

#include "platform/clock.h"
#include "sources/net/camera.h"
#include "sources/net/web_cookies.h"
#include "sources/net/web_request.h"
#include "sources/net/web_response.h"

#include "sources/net/web_exchange.h"
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>

enum { MOST_LINGERING = 3 };

static bool open_curl(Fetcher *fetcher) {
    if (!fetcher->multi &&
        library_open("libcurl.so.4 libcurl-gnutls.so.4", CURL_FUNCTIONS(LIBRARY_NAME), &fetcher->curl) &&
        fetcher->curl.curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK) {
        fetcher->multi = fetcher->curl.curl_multi_init();
        fetcher->cookies = fetcher->curl.curl_share_init();
        fetcher->curl.curl_share_setopt(fetcher->cookies, CURLSHOPT_SHARE, CURL_LOCK_DATA_COOKIE);
    }
    fetcher->has_tried_curl = true;
    return fetcher->multi;
}

/* With the lock held. */
static bool start_transfer(Fetcher *fetcher, Transfer *transfer, Resource *resource) {
    *transfer = (Transfer){fetcher,
                           resource,
                           .is_set = web_answer_must_be_zip(fetcher->web, resource),
                           .may_be_set = resource->key == fetcher->web->start_key,
                           .share = resource->share,
                           .post = resource->post,
                           .visitor = fetcher->web->visitor,
                           .is_private = fetcher->web->is_private,
                           .uses_digest = fetcher->web->uses_digest && !resource->credentials,
                           .redirect_lifetime = INT64_MAX,
                           .may_store_redirect = true};
    string_set(transfer->url, sizeof transfer->url, slice_of(resource->url));
    string_set(transfer->credentials, sizeof transfer->credentials,
               slice_of(resource->credentials ? resource->credentials : ""));
    resource->post = NULL;
    resource->is_in_transfer =
        (transfer->post || !url_is_posted(resource->url)) && web_request_start(transfer);
    if (!resource->is_in_transfer) {
        free(transfer->post);
        transfer->resource = NULL;
    }
    return resource->is_in_transfer;
}

static void end_transfer(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    web_request_end(transfer);
    free(transfer->post);
    pthread_mutex_lock(&web->lock);
    transfer->resource->is_in_transfer = transfer->resource->is_streaming = false;
    pthread_mutex_unlock(&web->lock);
    transfer->resource = NULL;
}

/* With the lock held. Returns whether the transfer goes on; if it may not, the answer's status says why. */
static bool follow_redirect(Transfer *transfer, Answer *answer) {
    Web *web = transfer->fetcher->web;
    Resource *asked = transfer->resource;
    const char *target = answer->description.redirect;
    /* A guest network's login page must not take the place of the last good copy. */
    if (transfer->share && share_link_asks_to_sign_in(slice_of(target))) {
        answer->status = LOAD_NOT_PUBLIC;
    } else if (!web_may_reach(web, target) &&
               !share_service_redirects_to(transfer->share, slice_of(target))) {
        answer->status = LOAD_BAD_REDIRECT;
        string_set(asked->refused, sizeof asked->refused, url_origin(slice_of(target)));
        memcpy(web->state.refused, asked->refused, sizeof web->state.refused);
    } else if (transfer->hops == LIMIT_REDIRECTS) {
        answer->status = LOAD_REDIRECT_LOOP;
    }
    /* A page's redirect that is as it was leads to a copy that is asked about by itself. */
    bool is_known = !transfer->hops && !transfer->is_set && asked->has_copy &&
                    !strcmp(target, asked->description.redirect);
    if (answer->status != LOAD_OK || is_known)
        return false;
    if (transfer_code(transfer) != 307 && transfer_code(transfer) != 308) {
        free(transfer->post);
        transfer->post = NULL;
    }
    transfer->hops++;
    if (answer->description.labels.fragment[0])
        memcpy(transfer->fragment, answer->description.labels.fragment, sizeof transfer->fragment);
    transfer->may_store_redirect &= answer->may_be_stored;
    if (answer->description.lifetime < transfer->redirect_lifetime)
        transfer->redirect_lifetime = answer->description.lifetime < 0 ? 0 : answer->description.lifetime;
    memcpy(transfer->url, target, sizeof transfer->url);
    return true;
}

static size_t count_transfers(const Fetcher *fetcher, bool are_streaming) {
    size_t count = 0;
    for (size_t i = 0; i < PLACES; i++)
        count += fetcher->transfers[i].resource && fetcher->transfers[i].is_streaming == are_streaming;
    return count;
}

/* With the lock held. Takes `frame`. If it cannot go on as a stream, nobody wants the transfer any more. */
static void begin_streaming(Transfer *transfer, char *frame, size_t size) {
    Fetcher *fetcher = transfer->fetcher;
    Answer answer = {.url = transfer->url, .description.size = size};
    answer.content = frame;
    Resource *camera = web_answer_take_first_frame(fetcher->web, transfer->resource, &answer);
    free(answer.content);
    bool has_room = count_transfers(fetcher, true) < LIMIT_CAMERAS;
    transfer->is_streaming = true;
    if (!camera || !has_room)
        return;
    transfer->resource->is_in_transfer = false;
    transfer->resource = camera;
    camera->is_in_transfer = camera->is_streaming = true;
    if (camera->is_wanted)
        web_answer_settle(fetcher->web, camera, LOAD_OK);
    fetcher->curl.curl_easy_setopt(transfer->handle, CURLOPT_TIMEOUT, 0L);
}

/* Returns whether it is a camera's stream. */
static bool take_frames(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    char type[256];
    Slice boundary, rest = {transfer->content, transfer->size};
    if (!transfer->size || transfer->is_set ||
        !camera_read_type(transfer_header(transfer, "Content-Type", false, type, sizeof type), &boundary))
        return false;
    Slice newest = camera_take_newest(&rest, boundary);
    transfer->is_too_large |= rest.length > LIMIT_CAMERA_FRAME_BYTES;
    char *frame = newest.length ? malloc(newest.length) : NULL;
    if (!frame)
        return true;
    memcpy(frame, newest.data, newest.length);
    memmove(transfer->content, rest.data, rest.length);
    transfer->fetcher->memory -= transfer->size - rest.length;
    transfer->size = rest.length;
    pthread_mutex_lock(&web->lock);
    if (!transfer->is_streaming)
        begin_streaming(transfer, frame, newest.length);
    else if (transfer->resource->is_streaming)
        web_answer_take_frame(web, transfer->resource, frame, newest.length);
    else
        free(frame);
    pthread_mutex_unlock(&web->lock);
    return true;
}

/* With the lock held. Basic is tried first, since that saves a round trip. */
static bool turns_to_digest(Transfer *transfer) {
    long offered = 0;
    transfer->fetcher->curl.curl_easy_getinfo(transfer->handle, CURLINFO_HTTPAUTH_AVAIL, &offered);
    if (transfer_code(transfer) != 401 || !web_request_credentials(transfer) || transfer->uses_digest ||
        !((unsigned long)offered & CURLAUTH_DIGEST))
        return false;
    transfer->fetcher->web->uses_digest |= !transfer->credentials[0];
    return transfer->uses_digest = true;
}

/* With the lock held. */
static bool is_of_last_visitor(const Transfer *transfer) {
    return transfer->is_private && transfer->visitor != transfer->fetcher->web->visitor;
}

static void finish_request(Transfer *transfer, CURLcode result) {
    Web *web = transfer->fetcher->web;
    if (take_frames(transfer) && result == CURLE_OK)
        result = CURLE_PARTIAL_FILE;
    if (transfer->is_streaming) {
        end_transfer(transfer);
        return;
    }
    Answer answer = web_response_read(transfer, result);
    bool goes_on = false;
    pthread_mutex_lock(&web->lock);
    web_cookies_note_answer(transfer);
    if (answer.status == LOAD_OK && answer.description.redirect[0])
        goes_on = follow_redirect(transfer, &answer);
    goes_on = (goes_on || turns_to_digest(transfer)) && !is_of_last_visitor(transfer);
    if (goes_on) {
        web_request_end(transfer);
        if (!(goes_on = web_request_start(transfer)))
            web_answer_settle(web, transfer->resource, LOAD_NO_CURL);
    } else if (!is_of_last_visitor(transfer)) {
        web_answer_take(web, transfer->resource, &answer);
        transfer->content = transfer->download.is_open ? transfer->content : answer.content;
        transfer->download = answer.download;
    }
    pthread_mutex_unlock(&web->lock);
    if (!goes_on)
        end_transfer(transfer);
}

/* A film may take longer to come than its slide stays, and would otherwise start afresh each time. */
static bool lingers(const Transfer *transfer) {
    int before = 0;
    for (const Transfer *other = transfer->fetcher->transfers; other < transfer; other++)
        before += other->resource && other->is_recording && !other->resource->is_wanted;
    return transfer->is_recording && before < MOST_LINGERING;
}

/* With the lock held. */
static bool is_still_wanted(const Transfer *transfer) {
    enum { UNWATCHED_CAMERA_STAYS = 5000 };
    const Resource *resource = transfer->resource;
    if (is_of_last_visitor(transfer))
        return false;
    if (!transfer->is_streaming)
        return resource->is_wanted || lingers(transfer);
    return resource->is_streaming &&
           clock_read(CLOCK_MONOTONIC) - resource->followed_at < UNWATCHED_CAMERA_STAYS;
}

/* Returns false when it is time to stop. */
static bool follow_requests(Fetcher *fetcher) {
    Web *web = fetcher->web;
    Transfer *end = fetcher->transfers + PLACES;
    pthread_mutex_lock(&web->lock);
    web_answer_store_queued(web);
    bool is_closing = web->is_closing, has_work = web->state.pending || web->exchanges, is_unwanted[PLACES];
    for (size_t i = 0; i < PLACES; i++)
        is_unwanted[i] =
            fetcher->transfers[i].resource && (is_closing || !is_still_wanted(&fetcher->transfers[i]));
    pthread_mutex_unlock(&web->lock);
    for (size_t i = 0; i < PLACES; i++)
        if (is_unwanted[i])
            end_transfer(&fetcher->transfers[i]);
    if (is_closing || !has_work)
        return !is_closing;
    open_curl(fetcher);
    pthread_mutex_lock(&web->lock);
    web_cookies_forget(fetcher);
    Transfer *place = fetcher->transfers;
    for (Resource *resource = web->first; resource; resource = resource->next) {
        while (place < end && place->resource)
            place++;
        if (place < end && resource->is_wanted && !resource->is_in_transfer &&
            count_transfers(fetcher, false) < PARALLEL_TRANSFERS && !start_transfer(fetcher, place, resource))
            web_answer_settle(web, resource, LOAD_NO_CURL);
    }
    pthread_mutex_unlock(&web->lock);
    return true;
}

/* Returns whether any has ended, or has become a stream. */
static bool advance_transfers(Fetcher *fetcher) {
    bool has_ended = false;
    int count;
    fetcher->curl.curl_multi_perform(fetcher->multi, &count);
    for (CURLMsg *message; (message = fetcher->curl.curl_multi_info_read(fetcher->multi, &count));
         has_ended = true) {
        char *transfer;
        fetcher->curl.curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &transfer);
        if (!web_exchanges_finish(fetcher, message->easy_handle, message->data.result))
            finish_request((Transfer *)(void *)transfer, message->data.result);
    }
    for (Transfer *transfer = fetcher->transfers; transfer < fetcher->transfers + PLACES; transfer++) {
        bool was_streaming = transfer->is_streaming;
        if (transfer->resource && take_frames(transfer))
            has_ended |= transfer->is_streaming != was_streaming;
    }
    return has_ended;
}

void *web_fetch_run(void *context) {
    Web *web = context;
    Fetcher fetcher = {.web = web};
    /* A closed connection and a file size limit then give errors instead of signals. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    while (eventfd_read(web->to_thread, &(eventfd_t){0}), follow_requests(&fetcher)) {
        bool is_busy = web_exchanges_follow(&fetcher);
        for (size_t i = 0; i < PLACES; i++)
            is_busy |= fetcher.transfers[i].resource != NULL;
        if (!is_busy)
            poll(&(struct pollfd){web->to_thread, POLLIN, 0}, 1, -1);
        else if (!advance_transfers(&fetcher))
            fetcher.curl.curl_multi_poll(
                fetcher.multi, &(struct curl_waitfd){web->to_thread, CURL_WAIT_POLLIN, 0}, 1, 1000, NULL);
    }
    web_exchanges_follow(&fetcher);
    if (fetcher.multi) {
        fetcher.curl.curl_multi_cleanup(fetcher.multi);
        fetcher.curl.curl_share_cleanup(fetcher.cookies);
        fetcher.curl.curl_global_cleanup();
    }
    return NULL;
}

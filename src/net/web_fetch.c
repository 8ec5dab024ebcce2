#include "net/web_fetch.h"

#include "base/library.h"
#include "sets/archive.h"
#include "sets/location.h"
#include "sets/mime.h"

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(curl_global_init) X(curl_global_cleanup) X(curl_easy_init) X(curl_easy_cleanup) X(curl_easy_setopt) \
    X(curl_easy_getinfo) X(curl_easy_header) X(curl_multi_init) X(curl_multi_cleanup) X(curl_multi_add_handle) \
    X(curl_multi_remove_handle) X(curl_multi_perform) X(curl_multi_poll) X(curl_multi_info_read) \
    X(curl_slist_append) X(curl_slist_free_all) X(curl_getdate)
/* clang-format on */

enum { PARALLEL_TRANSFERS = 8 };

typedef struct Fetcher Fetcher;

typedef struct {
    Fetcher *fetcher;
    Resource *resource; /* NULL while the place is free */
    CURL *handle;
    struct curl_slist *headers;
    char *content;
    size_t size, capacity;
    bool is_set, is_too_large;
} Transfer;

struct Fetcher {
    Web *web;
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } curl;
    CURLM *multi;
    size_t memory;
    Transfer transfers[PARALLEL_TRANSFERS];
};

static long code_of(const Transfer *transfer) {
    long code = 0;
    transfer->fetcher->curl.curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &code);
    return code;
}

/* This sees the body after it has been unpacked, so the limit holds for that. Other bodies are not worth
 * waiting for. */
static size_t receive(const char *bytes, size_t one, size_t count, void *context) {
    Transfer *transfer = context;
    Web *web = transfer->fetcher->web;
    count *= one;
    if (code_of(transfer) / 100 != 2)
        return 0;
    pthread_mutex_lock(&web->lock);
    web->state.received += count;
    transfer->is_too_large =
        transfer->size + count > (transfer->is_set ? LIMIT_DOWNLOAD_ZIP_BYTES : LIMIT_DOWNLOAD_BYTES) ||
        (!transfer->is_set &&
         web->memory + transfer->fetcher->memory + count > 2 * (size_t)LIMIT_DOWNLOAD_BYTES);
    pthread_mutex_unlock(&web->lock);
    if (transfer->size + count > transfer->capacity && !transfer->is_too_large) {
        char *more = realloc(transfer->content, transfer->capacity = (transfer->size + count) / 2 * 3 + 2);
        transfer->is_too_large = !more;
        transfer->content = more ? more : transfer->content;
    }
    if (transfer->is_too_large || !count)
        return 0;
    memcpy(transfer->content + transfer->size, bytes, count);
    transfer->size += count;
    transfer->fetcher->memory += count;
    return count;
}

static void add_header(Transfer *transfer, const char *name, const char *value) {
    char line[512];
    Writer out = writer_over(line, sizeof line);
    writer_put_string(&out, name);
    writer_put_string(&out, value);
    struct curl_slist *longer =
        *value ? transfer->fetcher->curl.curl_slist_append(transfer->headers, writer_string(&out)) : NULL;
    transfer->headers = longer ? longer : transfer->headers;
}

static bool open_curl(Fetcher *fetcher) {
    if (!fetcher->multi &&
        (library_open("libcurl.so.4", FUNCTIONS(LIBRARY_NAME), &fetcher->curl) ||
         library_open("libcurl-gnutls.so.4", FUNCTIONS(LIBRARY_NAME), &fetcher->curl)) &&
        fetcher->curl.curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK)
        fetcher->multi = fetcher->curl.curl_multi_init();
    return fetcher->multi;
}

/* With the lock held. libcurl reads the proxy variables and verifies certificates by default. */
static bool start_transfer(Fetcher *fetcher, Transfer *transfer, Resource *resource) {
    enum { SLOWEST_BYTES_A_SECOND = 16, TIMEOUTS_FOR_A_FILE = 3, TIMEOUTS_FOR_A_SET = 180 };
    const Web *web = fetcher->web;
    CURL *handle = fetcher->multi ? fetcher->curl.curl_easy_init() : NULL;
    if (!handle)
        return false;
    *transfer = (Transfer){fetcher, resource, handle,
                           .is_set = slice_ends_with(url_without_query(slice_of(resource->url)), ".zip")};
    if (resource->has_copy && !resource->description.redirect[0]) {
        add_header(transfer, "If-None-Match: ", resource->description.tag);
        add_header(transfer, "If-Modified-Since: ", resource->description.modified);
    }
    long timeout = (long)fmax(1, fmin(3600, ceil((double)web->timeout / 1000)));
    __typeof__(curl_easy_setopt) *set = fetcher->curl.curl_easy_setopt;
    set(handle, CURLOPT_URL, resource->url);
    set(handle, CURLOPT_PRIVATE, transfer);
    set(handle, CURLOPT_WRITEFUNCTION, receive);
    set(handle, CURLOPT_WRITEDATA, transfer);
    set(handle, CURLOPT_HTTPHEADER, transfer->headers);
    set(handle, CURLOPT_USERAGENT, "Placard");
    set(handle, CURLOPT_ACCEPT_ENCODING, "");
    set(handle, CURLOPT_NOSIGNAL, 1L);
    set(handle, CURLOPT_CONNECTTIMEOUT, timeout);
    set(handle, CURLOPT_LOW_SPEED_LIMIT, (long)SLOWEST_BYTES_A_SECOND);
    set(handle, CURLOPT_LOW_SPEED_TIME, timeout);
    set(handle, CURLOPT_TIMEOUT, timeout * (transfer->is_set ? TIMEOUTS_FOR_A_SET : TIMEOUTS_FOR_A_FILE));
    if (web->ca_file[0])
        set(handle, CURLOPT_CAINFO, web->ca_file);
    if (web->credentials[0] && slice_equal(url_origin(slice_of(resource->url)), slice_of(web->start)))
        set(handle, CURLOPT_USERPWD, web->credentials);
    fetcher->curl.curl_multi_add_handle(fetcher->multi, handle);
    return resource->is_in_transfer = true;
}

static void end_transfer(Transfer *transfer) {
    Fetcher *fetcher = transfer->fetcher;
    fetcher->curl.curl_multi_remove_handle(fetcher->multi, transfer->handle);
    fetcher->curl.curl_easy_cleanup(transfer->handle);
    fetcher->curl.curl_slist_free_all(transfer->headers);
    fetcher->memory -= transfer->size;
    free(transfer->content);
    pthread_mutex_lock(&fetcher->web->lock);
    transfer->resource->is_in_transfer = false;
    pthread_mutex_unlock(&fetcher->web->lock);
    transfer->resource = NULL;
}

/* Its values, joined by commas if `joins`. Empty if they do not fit, or would not stay one line. */
static Slice read_header(const Transfer *transfer, const char *name, bool joins, char *buffer,
                         size_t capacity) {
    Writer out = writer_over(buffer, capacity);
    struct curl_header *header;
    for (size_t i = 0;
         (!i || joins) && transfer->fetcher->curl.curl_easy_header(transfer->handle, name, i, CURLH_HEADER,
                                                                   -1, &header) == CURLHE_OK;
         i++) {
        writer_repeat(&out, ',', i > 0);
        writer_put(&out, slice_trim(slice_of(header->value)));
    }
    if (strpbrk(writer_string(&out), "\r\n") || out.overflowed)
        buffer[0] = '\0';
    return slice_of(buffer);
}

/* RFC 9111, 4.2.1, without guessing: what says nothing is revalidated each time. -1 if the answer has no such
 * header. */
static int64_t lifetime_of(const Transfer *transfer, Slice control) {
    char expires[64], date[64], text[32];
    double seconds = 0, age = 0;
    Slice most = mime_parameter(control, ',', "max-age"),
          stated_age = read_header(transfer, "Age", false, text, sizeof text);
    if (!slice_cut_number(&most, &seconds) &&
        read_header(transfer, "Expires", false, expires, sizeof expires).length) {
        time_t (*parse)(const char *, const time_t *) = transfer->fetcher->curl.curl_getdate;
        read_header(transfer, "Date", false, date, sizeof date);
        seconds = parse(date, NULL) < 0 ? 0 : difftime(parse(expires, NULL), parse(date, NULL));
    } else if (!control.length) {
        return -1;
    }
    slice_cut_number(&stated_age, &age);
    return mime_parameter(control, ',', "no-cache").data
               ? 0
               : (int64_t)(1000 * fmax(0, fmin(1e9, seconds - age)));
}

static bool is_sound_zip(const Transfer *transfer) {
    const char *cause;
    Archive *archive = archive_open_bytes((Slice){transfer->content, transfer->size}, &cause);
    bool is_sound = archive && archive_verify(archive);
    archive_close(archive);
    return is_sound;
}

static LoadStatus status_of_result(const Transfer *transfer, CURLcode result) {
    switch (result) {
    case CURLE_OK: return LOAD_OK;
    case CURLE_OPERATION_TIMEDOUT: return LOAD_TIMED_OUT;
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CONNECT_ERROR: return LOAD_BAD_CERTIFICATE;
    case CURLE_SSL_CACERT_BADFILE: return LOAD_BAD_CA_FILE;
    default:
        if (transfer->is_too_large)
            return LOAD_TOO_LARGE;
        return code_of(transfer) ? LOAD_CUT_SHORT : LOAD_UNREACHABLE;
    }
}

static LoadStatus judge(const Transfer *transfer, CURLcode result, Description *answer) {
    char location[LIMIT_URL_BYTES];
    Location target;
    long code = code_of(transfer);
    if (code == 206 || (code < 200 && result == CURLE_OK))
        return LOAD_CUT_SHORT;
    if (code < 300)
        return status_of_result(transfer, result);
    if (code == 304 && transfer->headers)
        return LOAD_OK;
    if (code == 404 || code == 410)
        return LOAD_MISSING;
    if (code == 401 || code == 403)
        return LOAD_FORBIDDEN;
    if (code >= 400)
        return LOAD_SERVER_FAULT;
    Slice reference = read_header(transfer, "Location", false, location, sizeof location);
    if (!reference.length ||
        !location_resolve(&target, slice_of(transfer->resource->url), SLICE(""), reference))
        return LOAD_SERVER_FAULT;
    memcpy(answer->redirect, target.path, sizeof answer->redirect);
    return target.scheme == SCHEME_WEB ? LOAD_OK : LOAD_BAD_REDIRECT;
}

/* With the lock held. */
static void settle(Web *web, Resource *resource, LoadStatus status) {
    web->state.changes +=
        status != resource->failure && !(resource->has_copy && load_status_may_pass(status));
    web->state.is_unreachable = status == LOAD_UNREACHABLE || status == LOAD_TIMED_OUT;
    resource->failure = status;
    if (resource->is_wanted && load_status_may_pass(status))
        web->state.trouble = status;
    web->state.pending -= resource->is_wanted;
    resource->is_wanted = false;
    eventfd_write(web->from_thread, 1);
}

static void forget_copy(Web *web, Resource *resource) {
    char path[LIMIT_URL_BYTES];
    web_cache_path(web->folder, resource->url, path);
    if (resource->disk_version)
        unlink(path);
    resource->disk_version = 0;
}

/* With the lock held. An answer that only repeats the copy leaves the disk alone. */
static void take_answer(Web *web, Transfer *transfer, Description answer, bool may_be_stored) {
    Resource *resource = transfer->resource;
    const Description *copy = &resource->description;
    bool is_same = resource->has_copy && answer.size == copy->size && answer.checksum == copy->checksum &&
                   !strcmp(answer.redirect, copy->redirect) &&
                   !strcmp(answer.labels.type, copy->labels.type) &&
                   !strcmp(answer.labels.links, copy->labels.links);
    if (!is_same || !may_be_stored) {
        web_drop_content(web, resource);
        resource->content = transfer->content ? transfer->content : calloc(1, 1);
        transfer->content = NULL;
        web->memory += transfer->size;
        web->state.changes += !is_same;
    }
    if (!may_be_stored)
        forget_copy(web, resource);
    resource->description = answer;
    resource->description.lifetime = answer.lifetime < 0 || !may_be_stored ? 0 : answer.lifetime;
    resource->has_copy = true;
    resource->may_be_stored = may_be_stored;
}

static void store_queued(Web *web);

static void finish_transfer(Transfer *transfer, CURLcode result) {
    Web *web = transfer->fetcher->web;
    Resource *resource = transfer->resource;
    char buffer[512];
    Slice control = read_header(transfer, "Cache-Control", true, buffer, sizeof buffer);
    Description answer = {.size = transfer->size, .lifetime = lifetime_of(transfer, control)};
    LoadStatus status = judge(transfer, result, &answer);
    bool is_unchanged = code_of(transfer) == 304;
    if (status == LOAD_OK && transfer->is_set && !is_unchanged && !answer.redirect[0] &&
        !is_sound_zip(transfer))
        status = LOAD_BAD_ZIP;
    answer.checksum = web_cache_checksum((Slice){transfer->content, status == LOAD_OK ? transfer->size : 0});
    read_header(transfer, "Content-Type", false, answer.labels.type, sizeof answer.labels.type);
    read_header(transfer, "Link", true, answer.labels.links, sizeof answer.labels.links);
    read_header(transfer, "ETag", false, answer.tag, sizeof answer.tag);
    read_header(transfer, "Last-Modified", false, answer.modified, sizeof answer.modified);

    pthread_mutex_lock(&web->lock);
    store_queued(web); /* what has been vouched for is written before anything newer takes its place */
    answer.fetched = web->now;
    /* A guest network's login page must not take the place of the last good copy. */
    if (status == LOAD_OK && answer.redirect[0] && !web_may_reach(web, answer.redirect))
        status = LOAD_BAD_REDIRECT;
    if (status == LOAD_OK && is_unchanged) {
        resource->description.fetched = answer.fetched;
        resource->description.lifetime =
            answer.lifetime < 0 ? resource->description.lifetime : answer.lifetime;
    } else if (status == LOAD_OK) {
        take_answer(web, transfer, answer, !mime_parameter(control, ',', "no-store").data);
    } else if (status == LOAD_MISSING) {
        web_drop_content(web, resource);
        forget_copy(web, resource);
        resource->has_copy = false;
    }
    /* A set is complete in itself, and is better opened from the disk than held in memory. */
    if (transfer->is_set && !answer.redirect[0]) {
        web_queue_store(web, resource);
        store_queued(web);
    }
    settle(web, resource, status);
    pthread_mutex_unlock(&web->lock);
}

static bool is_in_use(void *context, uint64_t key) {
    Web *web = context;
    pthread_mutex_lock(&web->lock);
    const Resource *resource = web_look_up(web, key);
    bool is_recent = key == web->start_key || (resource && resource->used_in + 2 >= web->visit);
    pthread_mutex_unlock(&web->lock);
    return is_recent;
}

/* With the lock held, which it lets go of while it writes. Only this thread changes what is being written. */
static void store_queued(Web *web) {
    bool has_stored = false;
    for (Resource *resource; (resource = web->first_to_store); resource->is_to_store = false) {
        if (!(web->first_to_store = resource->next_to_store))
            web->last_to_store = &web->first_to_store;
        if (!resource->content || !resource->may_be_stored || web->state.cache_fault)
            continue;
        char path[LIMIT_URL_BYTES];
        FileInfo info = {0};
        pthread_mutex_unlock(&web->lock);
        int fault = web_cache_store(web->folder, resource->url, &resource->description, resource->content);
        web_cache_path(web->folder, resource->url, path);
        file_info(path, &info);
        pthread_mutex_lock(&web->lock);
        has_stored = true;
        if ((web->state.cache_fault = fault)) {
            eventfd_write(web->from_thread, 1);
            continue;
        }
        resource->disk_version = info.version;
        web_drop_content(web, resource);
    }
    pthread_mutex_unlock(&web->lock);
    if (has_stored)
        web_cache_trim(web->folder, web->cache_bytes, is_in_use, web);
    pthread_mutex_lock(&web->lock);
}

/* Returns false when it is time to stop. */
static bool follow_wishes(Fetcher *fetcher) {
    Web *web = fetcher->web;
    Transfer *end = fetcher->transfers + PARALLEL_TRANSFERS;
    pthread_mutex_lock(&web->lock);
    store_queued(web);
    bool is_closing = web->is_closing, has_work = web->state.pending, is_unwanted[PARALLEL_TRANSFERS];
    for (size_t i = 0; i < PARALLEL_TRANSFERS; i++)
        is_unwanted[i] =
            fetcher->transfers[i].resource && (is_closing || !fetcher->transfers[i].resource->is_wanted);
    pthread_mutex_unlock(&web->lock);
    for (size_t i = 0; i < PARALLEL_TRANSFERS; i++)
        if (is_unwanted[i])
            end_transfer(&fetcher->transfers[i]);
    if (is_closing || !has_work)
        return !is_closing;
    open_curl(fetcher);
    pthread_mutex_lock(&web->lock);
    Transfer *place = fetcher->transfers;
    for (Resource *resource = web->first; resource; resource = resource->next) {
        while (place < end && place->resource)
            place++;
        if (place < end && resource->is_wanted && !resource->is_in_transfer &&
            !start_transfer(fetcher, place, resource))
            settle(web, resource, LOAD_NO_CURL);
    }
    pthread_mutex_unlock(&web->lock);
    return true;
}

/* Returns whether any has ended. */
static bool advance_transfers(Fetcher *fetcher) {
    bool has_ended = false;
    int count;
    fetcher->curl.curl_multi_perform(fetcher->multi, &count);
    for (CURLMsg *message; (message = fetcher->curl.curl_multi_info_read(fetcher->multi, &count));
         has_ended = true) {
        char *transfer;
        fetcher->curl.curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &transfer);
        finish_transfer((Transfer *)(void *)transfer, message->data.result);
        end_transfer((Transfer *)(void *)transfer);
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
    while (eventfd_read(web->to_thread, &(eventfd_t){0}), follow_wishes(&fetcher)) {
        bool is_busy = false;
        for (size_t i = 0; i < PARALLEL_TRANSFERS; i++)
            is_busy |= fetcher.transfers[i].resource != NULL;
        if (!is_busy)
            poll(&(struct pollfd){web->to_thread, POLLIN, 0}, 1, -1);
        else if (!advance_transfers(&fetcher))
            fetcher.curl.curl_multi_poll(
                fetcher.multi, &(struct curl_waitfd){web->to_thread, CURL_WAIT_POLLIN, 0}, 1, 1000, NULL);
    }
    if (fetcher.multi) {
        fetcher.curl.curl_multi_cleanup(fetcher.multi);
        fetcher.curl.curl_global_cleanup();
    }
    return NULL;
}

#include "net/web_fetch.h"

#include "base/clock.h"
#include "base/library.h"
#include "net/camera.h"
#include "net/web_answer.h"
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
    X(curl_slist_append) X(curl_slist_free_all) X(curl_getdate) \
    X(curl_share_init) X(curl_share_setopt) X(curl_share_cleanup)
/* clang-format on */

enum {
    PARALLEL_TRANSFERS = 8,
    TIMEOUTS_FOR_A_FILE = 3,
    TIMEOUTS_FOR_A_SET = 180,
    SECONDS_FOR_A_SPILL = 24 * 3600
};
enum { SPILLS_FROM = 4 << 20, MOST_LINGERING = 3 };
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
    Spill spill;       /* what came before `content` */
    uint64_t checksum; /* of that */
    Post *post;        /* while the request is one */
    uint32_t visitor;
    bool is_private;
    bool is_recording; /* a video or a sound */
    bool is_set, may_be_set, is_too_large;
    bool is_streaming;         /* it is a camera's, and has given a frame */
    bool is_undecoded;         /* its Content-Encoding is nonsense */
    char url[LIMIT_URL_BYTES]; /* where the redirects have led so far */
    int hops;
    int64_t redirect_lifetime;
    bool may_store_redirect;
} Transfer;

struct Fetcher {
    Web *web;
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } curl;
    CURLM *multi;
    CURLSH *cookies;
    uint32_t visitor; /* whose they are */
    size_t memory;
    Transfer transfers[PLACES];
};

static long timeout_of(const Web *web) {
    return (long)fmax(1, fmin(3600, ceil((double)web->timeout / 1000)));
}

static long code_of(const Transfer *transfer) {
    long code = 0;
    transfer->fetcher->curl.curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &code);
    return code;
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

static bool is_recording(const Transfer *transfer) {
    char buffer[128];
    Slice type = read_header(transfer, "Content-Type", false, buffer, sizeof buffer);
    Slice extension = path_extension(url_without_query(slice_of(transfer->url)));
    return slice_starts_with(type, "video/") || slice_starts_with(type, "audio/") ||
           slice_word_index(extension, VIDEO_EXTENSIONS " " SOUND_EXTENSIONS) >= 0;
}

static void set_timeout(const Transfer *transfer, long seconds) {
    transfer->fetcher->curl.curl_easy_setopt(transfer->handle, CURLOPT_TIMEOUT, seconds);
}

/* Moves what has come from memory to the disk, once it is large and may grow much larger. False if that is
 * full. */
static bool spill_content(Transfer *transfer) {
    const Web *web = transfer->fetcher->web;
    bool should_open = !transfer->spill.is_open && (transfer->is_set || transfer->is_recording) &&
                       transfer->size > SPILLS_FROM && web->folder[0] && !transfer->is_private;
    if (should_open && spill_open(&transfer->spill, web->folder))
        set_timeout(transfer, SECONDS_FOR_A_SPILL);
    if (!transfer->spill.is_open)
        return true;
    Slice content = {transfer->content, transfer->size};
    transfer->fetcher->memory -= transfer->size;
    transfer->size = 0;
    transfer->checksum = transfer->spill.size ? web_cache_add_to_checksum(transfer->checksum, content)
                                              : web_cache_checksum(content);
    return spill_write(&transfer->spill, content);
}

/* With the lock held. What does not fit in the cache would be trimmed from it at once. */
static bool exceeds_limits(const Transfer *transfer, size_t more) {
    const Web *web = transfer->fetcher->web;
    uint64_t size = transfer->spill.size + transfer->size + more;
    if (transfer->spill.is_open)
        return size > web->cache_bytes || size > LIMIT_SPILLED_MEGABYTES * UINT64_C(1000000);
    if (transfer->is_set)
        return size > LIMIT_DOWNLOAD_ZIP_BYTES;
    return size > LIMIT_DOWNLOAD_BYTES ||
           web->memory + transfer->fetcher->memory + more > 2 * (size_t)LIMIT_DOWNLOAD_BYTES;
}

/* A form that is refused usually comes back, with the reason. */
static bool has_page(const Transfer *transfer) {
    long code = code_of(transfer);
    return code / 100 == 2 || (transfer->post && (code == 400 || code == 403 || code == 409 || code == 422));
}

/* This sees the body after it has been unpacked, so the limit holds for that. Other bodies are not worth
 * waiting for. */
static size_t receive(const char *bytes, size_t one, size_t count, void *context) {
    Transfer *transfer = context;
    Web *web = transfer->fetcher->web;
    count *= one;
    if (!has_page(transfer))
        return 0;
    pthread_mutex_lock(&web->lock);
    web->state.received += count;
    transfer->is_too_large |= exceeds_limits(transfer, count);
    pthread_mutex_unlock(&web->lock);
    if (transfer->size + count > transfer->capacity && !transfer->is_too_large) {
        char *more = realloc(transfer->content, transfer->capacity = (transfer->size + count) / 2 * 3 + 2);
        transfer->is_too_large = !more;
        transfer->content = more ? more : transfer->content;
    }
    if (transfer->is_too_large || !count)
        return 0;
    if (!transfer->size && !transfer->spill.is_open && (transfer->is_recording = is_recording(transfer)))
        set_timeout(transfer, timeout_of(web) * TIMEOUTS_FOR_A_SET);
    memcpy(transfer->content + transfer->size, bytes, count);
    transfer->size += count;
    transfer->fetcher->memory += count;
    if (transfer->may_be_set && !transfer->is_set && !transfer->spill.is_open &&
        archive_starts((Slice){transfer->content, transfer->size})) {
        transfer->is_set = true;
        set_timeout(transfer, timeout_of(web) * TIMEOUTS_FOR_A_SET);
    }
    transfer->is_too_large = !spill_content(transfer);
    return transfer->is_too_large ? 0 : count;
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
        library_open("libcurl.so.4 libcurl-gnutls.so.4", FUNCTIONS(LIBRARY_NAME), &fetcher->curl) &&
        fetcher->curl.curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK) {
        fetcher->multi = fetcher->curl.curl_multi_init();
        fetcher->cookies = fetcher->curl.curl_share_init();
        fetcher->curl.curl_share_setopt(fetcher->cookies, CURLSHOPT_SHARE, CURL_LOCK_DATA_COOKIE);
    }
    return fetcher->multi;
}

/* 0 for a file that comes from where it was asked for. */
static uint64_t source_of(const Transfer *transfer) {
    return transfer->hops ? web_cache_checksum(url_without_query(slice_of(transfer->url))) : 0;
}

/* A set's tag goes along through its redirects, which may be signed anew each time. Its date says nothing of
 * a file at another path, which may well be older. */
static void add_validators(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    Resource *resource = transfer->is_set ? transfer->resource : web_find_resource(web, transfer->url);
    if (!resource || !resource->has_copy || resource->description.redirect[0])
        return;
    add_header(transfer, "If-None-Match: ", resource->description.tag);
    if (!transfer->is_set || resource->description.source == source_of(transfer))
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

/* With the lock held. libcurl reads the proxy variables and verifies certificates by default. */
static bool start_request(Transfer *transfer) {
    enum { SLOWEST_BYTES_A_SECOND = 16 };
    Fetcher *fetcher = transfer->fetcher;
    const Web *web = fetcher->web;
    CURL *handle = transfer->handle = fetcher->multi ? fetcher->curl.curl_easy_init() : NULL;
    if (!handle)
        return false;
    if (transfer->post)
        add_post(transfer);
    else
        add_validators(transfer);
    long timeout = timeout_of(web);
    __typeof__(curl_easy_setopt) *set = fetcher->curl.curl_easy_setopt;
    set(handle, CURLOPT_URL, transfer->url);
    set(handle, CURLOPT_PRIVATE, transfer);
    set(handle, CURLOPT_WRITEFUNCTION, receive);
    set(handle, CURLOPT_WRITEDATA, transfer);
    set(handle, CURLOPT_HTTPHEADER, transfer->headers);
    set(handle, CURLOPT_SHARE, fetcher->cookies);
    set(handle, CURLOPT_COOKIEFILE, ""); /* turns the engine on, and reads no file */
    set(handle, CURLOPT_HTTPAUTH, web->uses_digest ? CURLAUTH_DIGEST : CURLAUTH_BASIC);
    set(handle, CURLOPT_USERAGENT, "Placard");
    if (!transfer->is_undecoded)
        set(handle, CURLOPT_ACCEPT_ENCODING, "");
    set(handle, CURLOPT_NOSIGNAL, 1L);
    set(handle, CURLOPT_CONNECTTIMEOUT, timeout);
    set(handle, CURLOPT_LOW_SPEED_LIMIT, (long)SLOWEST_BYTES_A_SECOND);
    set(handle, CURLOPT_LOW_SPEED_TIME, timeout);
    set(handle, CURLOPT_TIMEOUT, timeout * (transfer->is_set ? TIMEOUTS_FOR_A_SET : TIMEOUTS_FOR_A_FILE));
    if (web->ca_file[0])
        set(handle, CURLOPT_CAINFO, web->ca_file);
    if (web->credentials[0] && slice_equal(url_origin(slice_of(transfer->url)), slice_of(web->start)))
        set(handle, CURLOPT_USERPWD, web->credentials);
    fetcher->curl.curl_multi_add_handle(fetcher->multi, handle);
    return true;
}

static void end_request(Transfer *transfer) {
    Fetcher *fetcher = transfer->fetcher;
    if (transfer->handle)
        fetcher->curl.curl_multi_remove_handle(fetcher->multi, transfer->handle);
    fetcher->curl.curl_easy_cleanup(transfer->handle);
    fetcher->curl.curl_slist_free_all(transfer->headers);
    fetcher->memory -= transfer->size;
    free(transfer->content);
    spill_close(&transfer->spill);
    transfer->handle = NULL;
    transfer->headers = NULL;
    transfer->content = NULL;
    transfer->size = transfer->capacity = 0;
}

/* With the lock held. */
static bool start_transfer(Fetcher *fetcher, Transfer *transfer, Resource *resource) {
    *transfer = (Transfer){fetcher,
                           resource,
                           .is_set = web_answer_must_be_zip(fetcher->web, resource),
                           .may_be_set = resource->key == fetcher->web->start_key,
                           .post = resource->post,
                           .visitor = fetcher->web->visitor,
                           .is_private = fetcher->web->is_private,
                           .redirect_lifetime = INT64_MAX,
                           .may_store_redirect = true};
    string_set(transfer->url, sizeof transfer->url, slice_of(resource->url));
    resource->post = NULL;
    resource->is_in_transfer = (transfer->post || !url_is_posted(resource->url)) && start_request(transfer);
    if (!resource->is_in_transfer) {
        free(transfer->post);
        transfer->resource = NULL;
    }
    return resource->is_in_transfer;
}

static void end_transfer(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    end_request(transfer);
    free(transfer->post);
    pthread_mutex_lock(&web->lock);
    transfer->resource->is_in_transfer = transfer->resource->is_streaming = false;
    pthread_mutex_unlock(&web->lock);
    transfer->resource = NULL;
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
    Archive *archive =
        transfer->spill.is_open
            ? archive_open_descriptor(spill_reopen(&transfer->spill), transfer->spill.size, &cause)
            : archive_open_bytes((Slice){transfer->content, transfer->size}, &cause);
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
    if (code < 300 || (has_page(transfer) && transfer->size))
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
    if (!reference.length || !location_resolve(&target, slice_of(transfer->url), SLICE(""), reference))
        return LOAD_SERVER_FAULT;
    memcpy(answer->redirect, target.path, sizeof answer->redirect);
    return target.scheme == SCHEME_WEB ? LOAD_OK : LOAD_BAD_REDIRECT;
}

static Answer read_answer(const Transfer *transfer, CURLcode result) {
    char buffer[512];
    Slice control = read_header(transfer, "Cache-Control", true, buffer, sizeof buffer);
    Slice content = {transfer->content, transfer->size};
    Answer answer = {.is_unchanged = code_of(transfer) == 304,
                     .may_be_stored = !mime_parameter(control, ',', "no-store").data,
                     .may_store_redirect = transfer->may_store_redirect,
                     .is_set = transfer->is_set,
                     .url = transfer->url,
                     .redirect_lifetime = transfer->redirect_lifetime,
                     .content = transfer->spill.is_open ? NULL : transfer->content,
                     .spill = transfer->spill};
    Description *description = &answer.description;
    *description = (Description){.size = transfer->spill.size + content.length,
                                 .lifetime = lifetime_of(transfer, control),
                                 .source = source_of(transfer),
                                 .is_zip = transfer->is_set};
    answer.status = judge(transfer, result, description);
    if (answer.status == LOAD_OK && transfer->is_set && !answer.is_unchanged && !description->redirect[0] &&
        !is_sound_zip(transfer))
        answer.status = LOAD_BAD_ZIP;
    /* A set is good for no longer than the redirect that led to it. */
    if (transfer->is_set && description->lifetime > transfer->redirect_lifetime)
        description->lifetime = transfer->redirect_lifetime;
    description->checksum = web_cache_checksum(answer.status == LOAD_OK ? content : SLICE(""));
    if (transfer->spill.is_open)
        description->checksum = transfer->checksum;
    read_header(transfer, "Content-Type", false, description->labels.type, sizeof description->labels.type);
    read_header(transfer, "Link", true, description->labels.links, sizeof description->labels.links);
    read_header(transfer, "Refresh", false, description->labels.refresh, sizeof description->labels.refresh);
    read_header(transfer, "ETag", false, description->tag, sizeof description->tag);
    read_header(transfer, "Last-Modified", false, description->modified, sizeof description->modified);
    return answer;
}

/* Some servers put a charset there. Chromium then takes the body as it is, and libcurl gives up. */
static bool has_nonsense_encoding(const Transfer *transfer, CURLcode result) {
    char buffer[128];
    Slice encodings = read_header(transfer, "Content-Encoding", true, buffer, sizeof buffer);
    while (result == CURLE_BAD_CONTENT_ENCODING && encodings.length)
        if (slice_word_index(mime_cut(&encodings, ','), "gzip x-gzip deflate br zstd") < 0)
            return true;
    return false;
}

/* With the lock held. Returns whether the transfer goes on; if it may not, the answer's status says why. */
static bool follow_redirect(Transfer *transfer, Answer *answer) {
    Web *web = transfer->fetcher->web;
    const Resource *asked = transfer->resource;
    const char *target = answer->description.redirect;
    /* A guest network's login page must not take the place of the last good copy. */
    if (!web_may_reach(web, target))
        answer->status = LOAD_BAD_REDIRECT;
    else if (transfer->hops == LIMIT_REDIRECTS)
        answer->status = LOAD_REDIRECT_LOOP;
    /* A page's redirect that is as it was leads to a copy that is asked about by itself. */
    bool is_known = !transfer->hops && !transfer->is_set && asked->has_copy &&
                    !strcmp(target, asked->description.redirect);
    if (answer->status != LOAD_OK || is_known)
        return false;
    if (code_of(transfer) != 307 && code_of(transfer) != 308) {
        free(transfer->post);
        transfer->post = NULL;
    }
    transfer->hops++;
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
        !camera_read_type(read_header(transfer, "Content-Type", false, type, sizeof type), &boundary))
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
static bool turns_to_digest(const Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    long offered = 0;
    transfer->fetcher->curl.curl_easy_getinfo(transfer->handle, CURLINFO_HTTPAUTH_AVAIL, &offered);
    if (code_of(transfer) != 401 || !web->credentials[0] || web->uses_digest ||
        !((unsigned long)offered & CURLAUTH_DIGEST))
        return false;
    return web->uses_digest = true;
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
    Answer answer = read_answer(transfer, result);
    bool goes_on = !transfer->post && !transfer->is_undecoded && has_nonsense_encoding(transfer, result);
    transfer->is_undecoded |= goes_on;
    pthread_mutex_lock(&web->lock);
    if (answer.status == LOAD_OK && answer.description.redirect[0])
        goes_on = follow_redirect(transfer, &answer);
    goes_on = (goes_on || turns_to_digest(transfer)) && !is_of_last_visitor(transfer);
    if (goes_on) {
        end_request(transfer);
        if (!(goes_on = start_request(transfer)))
            web_answer_settle(web, transfer->resource, LOAD_NO_CURL);
    } else if (!is_of_last_visitor(transfer)) {
        web_answer_take(web, transfer->resource, &answer);
        transfer->content = transfer->spill.is_open ? transfer->content : answer.content;
        transfer->spill = answer.spill;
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

/* With the lock held. */
static void forget_cookies(Fetcher *fetcher) {
    CURL *handle =
        fetcher->multi && fetcher->visitor != fetcher->web->visitor ? fetcher->curl.curl_easy_init() : NULL;
    fetcher->visitor = fetcher->web->visitor;
    if (!handle)
        return;
    fetcher->curl.curl_easy_setopt(handle, CURLOPT_SHARE, fetcher->cookies);
    fetcher->curl.curl_easy_setopt(handle, CURLOPT_COOKIELIST, "ALL");
    fetcher->curl.curl_easy_cleanup(handle);
}

/* Returns false when it is time to stop. */
static bool follow_wishes(Fetcher *fetcher) {
    Web *web = fetcher->web;
    Transfer *end = fetcher->transfers + PLACES;
    pthread_mutex_lock(&web->lock);
    web_answer_store_queued(web);
    bool is_closing = web->is_closing, has_work = web->state.pending, is_unwanted[PLACES];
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
    forget_cookies(fetcher);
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
    while (eventfd_read(web->to_thread, &(eventfd_t){0}), follow_wishes(&fetcher)) {
        bool is_busy = false;
        for (size_t i = 0; i < PLACES; i++)
            is_busy |= fetcher.transfers[i].resource != NULL;
        if (!is_busy)
            poll(&(struct pollfd){web->to_thread, POLLIN, 0}, 1, -1);
        else if (!advance_transfers(&fetcher))
            fetcher.curl.curl_multi_poll(
                fetcher.multi, &(struct curl_waitfd){web->to_thread, CURL_WAIT_POLLIN, 0}, 1, 1000, NULL);
    }
    if (fetcher.multi) {
        fetcher.curl.curl_multi_cleanup(fetcher.multi);
        fetcher.curl.curl_share_cleanup(fetcher.cookies);
        fetcher.curl.curl_global_cleanup();
    }
    return NULL;
}

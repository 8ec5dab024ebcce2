/* This is the loop's side. It finds a URL's record, answers from the copy that is there, and asks the
 * thread of web_fetch.c for whatever is missing or stale. */
#include "sources/net/web.h"

#include "platform/clock.h"
#include "sources/net/web_fetch.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <unistd.h>

Web *web_open(const WebOptions *options) {
    Web *web = calloc(1, sizeof *web);
    if (!web)
        return NULL;
    string_set(web->allowed, sizeof web->allowed, slice_of(options->allowed));
    string_set(web->credentials, sizeof web->credentials, slice_of(options->credentials));
    string_set(web->ca_file, sizeof web->ca_file, slice_of(options->ca_file));
    web_cache_choose_folder(web->folder, options->cache_folder);
    web->cache_bytes = options->cache_bytes;
    web->timeout = options->timeout ? options->timeout : INT32_MAX;
    web->visit = 1;
    web->last = &web->first;
    web->last_to_store = &web->first_to_store;
    web->to_thread = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    web->from_thread = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    pthread_mutex_init(&web->lock, NULL);
    web->has_thread = web->to_thread >= 0 && web->from_thread >= 0 &&
                      pthread_create(&web->thread, NULL, web_fetch_run, web) == 0;
    if (web->has_thread)
        return web;
    web_close(web);
    return NULL;
}

void web_close(Web *web) {
    if (!web)
        return;
    pthread_mutex_lock(&web->lock);
    web->is_closing = true;
    pthread_mutex_unlock(&web->lock);
    eventfd_write(web->to_thread, 1);
    if (web->has_thread)
        pthread_join(web->thread, NULL);
    for (Resource *resource = web->first, *next; resource; resource = next) {
        next = resource->next;
        web_free_resource(web, resource);
    }
    close(web->to_thread);
    close(web->from_thread);
    free(web);
}

void web_set_start(Web *web, Slice url, bool trusts_share_links) {
    pthread_mutex_lock(&web->lock);
    web->trusts_share_links = trusts_share_links;
    string_set(web->start, sizeof web->start, url.length ? url_origin(url) : url);
    string_set(web->start_url, sizeof web->start_url, url);
    web->start_key = web_cache_checksum(url);
    pthread_mutex_unlock(&web->lock);
}

/* The oldest go first, but not those of the page that may still be showing. */
static void forget_unused(Web *web) {
    enum { MOST_KEPT = 512, MOST_KEPT_BYTES = 16 << 20 };
    for (web->last = &web->first; *web->last;) {
        Resource *resource = *web->last, **link = &web->buckets[resource->key % COUNT_OF(web->buckets)];
        bool is_spare = web->count > MOST_KEPT || resource->download.is_open ||
                        (resource->content && web->memory > MOST_KEPT_BYTES);
        if (!is_spare || resource->used_in + 2 >= web->visit || resource->is_in_transfer ||
            resource->is_to_store || resource->key == web->start_key) {
            web->last = &resource->next;
            continue;
        }
        while (*link != resource)
            link = &(*link)->next_in_bucket;
        *link = resource->next_in_bucket;
        *web->last = resource->next;
        web->count--;
        web_free_resource(web, resource);
    }
}

bool web_starts_with_zip(Web *web) {
    pthread_mutex_lock(&web->lock);
    bool is_zip = web->start_url[0] && web_leads_to_zip(web, web->start_url);
    pthread_mutex_unlock(&web->lock);
    return is_zip;
}

void web_begin_visit(Web *web, int64_t now, VisitKind kind) {
    pthread_mutex_lock(&web->lock);
    web->visit++;
    web->visit_kind = kind;
    web->now = now;
    web->used_count = 0;
    web->state.trouble = LOAD_OK;
    web->state.received = 0;
    if (web->state.pending)
        eventfd_write(web->to_thread, 1);
    web->state.pending = 0;
    for (Resource *resource = web->first; resource; resource = resource->next) {
        resource->is_wanted = false;
        /* Back must not show the page of someone who has signed out. */
        if (resource->follows_cookies && resource->cookies != web->cookies && kind == VISIT_TRUSTS_FRESH)
            web_drop_copy(web, resource);
    }
    forget_unused(web);
    pthread_mutex_unlock(&web->lock);
}

static void ask_thread_for(Web *web, Resource *resource) {
    resource->is_wanted = true;
    web->state.pending++;
    eventfd_write(web->to_thread, 1);
}

static void want(Web *web, Resource *resource) {
    const Description *copy = &resource->description;
    /* A board without a clock starts in the past, and then nothing can be called fresh. */
    bool is_fresh = resource->has_copy && !resource->failure && web->visit_kind == VISIT_TRUSTS_FRESH &&
                    web->now >= copy->fetched && web->now - copy->fetched < copy->lifetime;
    bool was_sent = url_is_posted(resource->url) && !resource->post;
    if (is_fresh || was_sent || resource->tried_in == web->visit)
        return;
    resource->tried_in = web->visit;
    if (!resource->post && web_server_is_paused(web, resource->url))
        web->state.trouble = resource->failure = LOAD_SERVER_FAULT;
    else if (!resource->is_streaming && !resource->is_wanted)
        ask_thread_for(web, resource);
}

static void give_credentials(Resource *resource, Slice credentials) {
    if (resource->credentials && slice_equal(slice_of(resource->credentials), credentials))
        return;
    free(resource->credentials);
    resource->credentials = strndup(credentials.data, credentials.length);
}

void web_set_credentials(Web *web, const char *url, Slice credentials) {
    pthread_mutex_lock(&web->lock);
    Resource *resource = web_find_resource(web, url);
    if (resource || (resource = web_add_resource(web, url)))
        give_credentials(resource, credentials);
    pthread_mutex_unlock(&web->lock);
}

/* Gives a file that has no copy, and whose server is failing, the last one that could be read. */
static void use_validated_copy(Web *web, Resource *resource) {
    char name[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES];
    if (resource->has_copy || !load_status_may_pass(resource->failure) || !web->folder[0])
        return;
    snprintf(name, sizeof name, VALIDATED_NAME, resource->url);
    web_cache_path(web->folder, name, path);
    Description copy = {0};
    char *content = web_cache_describe(path, name, &copy) ? malloc((size_t)copy.size + 1) : NULL;
    size_t length = 0;
    if (!content || file_read(path, content, (size_t)copy.size, &length) != LOAD_OK || length != copy.size) {
        free(content);
        return;
    }
    copy.lifetime = 0;
    resource->content = content;
    resource->description = copy;
    resource->has_copy = true;
    resource->may_be_stored = false;
    web->memory += length;
}

/* `found` is the redirect that has led here, or NULL, and is changed to this one. */
static LoadStatus find_one(Web *web, const char *url, Resource **found) {
    const Resource *from = *found;
    bool is_vouched_for = from && share_service_redirects_to(from->share, slice_of(url));
    if (!is_vouched_for && !web_may_reach(web, url))
        return LOAD_NOT_ALLOWED;
    Resource *resource = web_find_resource(web, url);
    if ((!resource || resource->used_in != web->visit) && ++web->used_count > LIMIT_PAGE_REQUESTS)
        return LOAD_TOO_MANY;
    if (!resource && !(resource = web_add_resource(web, url)))
        return LOAD_UNREADABLE;
    resource->used_in = web->visit;
    resource->is_vouched_for |= is_vouched_for;
    resource->share = from && from->share ? from->share : resource->share;
    if (from && from->credentials && slice_equal(url_origin(slice_of(from->url)), url_origin(slice_of(url))))
        give_credentials(resource, slice_of(from->credentials));
    web_consult_disk(web, resource);
    want(web, resource);
    use_validated_copy(web, resource);
    *found = resource;
    if (resource->has_copy && (!resource->failure || load_status_may_pass(resource->failure)))
        return LOAD_OK;
    if (url_is_posted(url) && !resource->is_wanted && !resource->failure)
        return LOAD_CUT_SHORT;
    return resource->is_wanted || !resource->failure ? LOAD_PENDING : resource->failure;
}

LoadStatus web_find(Web *web, char url[LIMIT_URL_BYTES], FileInfo *info) {
    Resource *resource = NULL;
    pthread_mutex_lock(&web->lock);
    LoadStatus status = find_one(web, url, &resource);
    for (int hops = 0; status == LOAD_OK && resource->description.redirect[0]; hops++)
        status = hops == LIMIT_REDIRECTS ? LOAD_REDIRECT_LOOP
                                         : find_one(web, resource->description.redirect, &resource);
    *info = (FileInfo){0};
    if (status == LOAD_OK) {
        const Description *copy = &resource->description;
        uint64_t labels =
            hash_mix(slice_hash(slice_of(copy->labels.type)), slice_hash(slice_of(copy->labels.links)));
        labels = hash_mix(labels, slice_hash(slice_of(copy->labels.refresh)));
        *info =
            (FileInfo){false, copy->size, hash_mix(copy->checksum, labels), resource->key, resource->frames};
        string_set(url, LIMIT_URL_BYTES, slice_of(resource->url));
    }
    pthread_mutex_unlock(&web->lock);
    return status;
}

LoadStatus web_read(Web *web, const char *url, char *buffer, size_t capacity, size_t *length) {
    char path[LIMIT_URL_BYTES];
    LoadStatus status = LOAD_MISSING;
    *length = 0;
    pthread_mutex_lock(&web->lock);
    Resource *resource = web_find_resource(web, url);
    if (resource && (web_consult_disk(web, resource), resource->has_copy)) {
        *length = resource->description.size < capacity ? (size_t)resource->description.size : capacity;
        web_cache_path(web->folder, url, path);
        status = LOAD_OK;
        if (resource->content)
            memcpy(buffer, resource->content, *length);
        else if (!resource->download.is_open)
            status = file_read(path, buffer, *length, length);
        else if (pread(resource->download.file, buffer, *length, 0) != (ssize_t)*length)
            status = LOAD_UNREADABLE;
    }
    pthread_mutex_unlock(&web->lock);
    return status;
}

int web_open_descriptor(Web *web, const char *url) {
    char path[LIMIT_URL_BYTES];
    pthread_mutex_lock(&web->lock);
    const Resource *resource = web_find_resource(web, url);
    web_cache_path(web->folder, url, path);
    int file;
    if (resource && resource->content)
        file = file_in_memory((Slice){resource->content, (size_t)resource->description.size});
    else
        file = resource && resource->download.is_open ? download_reopen(&resource->download)
                                                      : open(path, O_RDONLY | O_CLOEXEC);
    pthread_mutex_unlock(&web->lock);
    return file;
}

void web_labels(Web *web, const char *url, Labels *labels) {
    pthread_mutex_lock(&web->lock);
    const Resource *resource = web_find_resource(web, url);
    *labels = resource ? resource->description.labels : (Labels){0};
    if (resource)
        memcpy(labels->refused, resource->refused, sizeof labels->refused);
    pthread_mutex_unlock(&web->lock);
}

uint32_t web_follow_camera(Web *web, const char *url, int64_t now) {
    enum { RETRY_DELAY = 1000 };
    pthread_mutex_lock(&web->lock);
    Resource *camera = web_find_resource(web, url);
    uint32_t frames = camera ? camera->frames : 0;
    if (frames) {
        camera->followed_at = clock_read(CLOCK_MONOTONIC);
        camera->used_in = web->visit;
        bool is_due = !camera->is_in_transfer && !camera->is_wanted && now >= camera->retry_at;
        if (is_due)
            ask_thread_for(web, camera);
        if (camera->is_wanted)
            camera->retry_at = now + RETRY_DELAY;
    }
    pthread_mutex_unlock(&web->lock);
    return frames;
}

int web_open_frame(Web *web, const char *url) {
    pthread_mutex_lock(&web->lock);
    const Resource *camera = web_find_resource(web, url);
    int file = -1;
    if (camera && camera->frames)
        file = file_in_memory((Slice){camera->content, (size_t)camera->description.size});
    pthread_mutex_unlock(&web->lock);
    return file;
}

bool web_is_in_trouble(Web *web, const char *url) {
    pthread_mutex_lock(&web->lock);
    const Resource *resource = web_find_resource(web, url);
    bool has_failed = resource && load_status_may_pass(resource->failure);
    pthread_mutex_unlock(&web->lock);
    return has_failed;
}

/* The redirects that lead to it follow it. */
static void keep(Web *web, Resource *resource, bool replaces, int hops) {
    if (replaces || !resource->disk_version)
        web_queue_store(web, resource);
    for (Resource *other = web->first; other && hops < LIMIT_REDIRECTS; other = other->next)
        if (other->used_in == web->visit && other->description.redirect[0] &&
            !strcmp(other->description.redirect, resource->url))
            keep(web, other, replaces, hops + 1);
}

void web_keep(Web *web, const char *url, bool replaces) {
    pthread_mutex_lock(&web->lock);
    Resource *resource = web_find_resource(web, url);
    if (resource && !resource->description.redirect[0])
        keep(web, resource, replaces, 0);
    pthread_mutex_unlock(&web->lock);
}

int web_descriptor(const Web *web) {
    return web->from_thread;
}

WebState web_take_state(Web *web) {
    eventfd_read(web->from_thread, &(eventfd_t){0});
    pthread_mutex_lock(&web->lock);
    WebState state = web->state;
    pthread_mutex_unlock(&web->lock);
    return state;
}

bool web_wait(Web *web, int milliseconds) {
    return poll(&(struct pollfd){web->from_thread, POLLIN, 0}, 1, milliseconds) > 0;
}

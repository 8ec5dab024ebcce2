#include "sources/net/web_answer.h"
#include "platform/clock.h"
#include "sources/net/web_room.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* It stands for every frame, so that no page is loaded again for one. */
enum { CAMERA_CHECKSUM = 1 };

/* Without the lock. Returns 0 or an errno. */
static int store(Web *web, const Resource *resource, uint64_t *version) {
    char path[LIMIT_URL_BYTES];
    FileInfo info = {0};
    folder_make(web->folder);
    if (!resource->download.is_open && !web_room_make(web, resource->description.size))
        return ENOSPC;
    int fault = web_cache_store(web->folder, resource->url, &resource->description, resource->content,
                                &resource->download);
    web_cache_path(web->folder, resource->url, path);
    file_info(path, &info);
    *version = info.version;
    return fault;
}

/* Only this thread changes what is being written. After a failure the rest waits for the next try too, since
 * a document must not reach the disk without its files. */
void web_answer_store_queued(Web *web) {
    bool has_tried = false;
    int fault = 0;
    for (Resource *resource; (resource = web->first_to_store); resource->is_to_store = false) {
        if (!(web->first_to_store = resource->next_to_store))
            web->last_to_store = &web->first_to_store;
        if (!web_holds_content(resource) || !resource->may_be_stored || fault)
            continue;
        uint64_t version;
        pthread_mutex_unlock(&web->lock);
        fault = store(web, resource, &version);
        pthread_mutex_lock(&web->lock);
        has_tried = true;
        if (fault)
            continue;
        resource->disk_version = version;
        web_drop_content(web, resource);
    }
    if (!has_tried)
        return;
    if (fault || web->state.cache_fault)
        eventfd_write(web->from_thread, 1);
    web->state.cache_fault = fault;
    pthread_mutex_unlock(&web->lock);
    web_room_trim(web);
    pthread_mutex_lock(&web->lock);
}

void web_answer_settle(Web *web, Resource *resource, LoadStatus status) {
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
    if (resource->disk_version && !resource->is_private && !web->is_private)
        unlink(path);
    resource->disk_version = 0;
}

bool web_answer_must_be_zip(Web *web, const Resource *asked) {
    return slice_ends_with(url_without_query(slice_of(asked->url)), ".zip") ||
           web_leads_to_zip(web, asked->url);
}

static bool is_same(const Description *a, const Description *b) {
    return a->size == b->size && a->checksum == b->checksum && !strcmp(a->redirect, b->redirect) &&
           !strcmp(a->labels.type, b->labels.type) && !strcmp(a->labels.links, b->labels.links) &&
           !strcmp(a->labels.refresh, b->labels.refresh) && !strcmp(a->labels.fragment, b->labels.fragment);
}

/* Takes `content` or `download`. An answer that only repeats the copy leaves the disk alone. */
static void replace_copy(Web *web, Resource *resource, Description description, char *content,
                         Download download, bool may_be_stored) {
    may_be_stored &= !resource->is_private;
    description.labels.is_private |= resource->is_private;
    bool is_new = !resource->has_copy || !is_same(&description, &resource->description);
    if (is_new || !may_be_stored) {
        web_drop_content(web, resource);
        resource->download = download;
        resource->content = content || download.is_open ? content : calloc(1, 1);
        web->memory += download.is_open ? 0 : (size_t)description.size;
        web->state.changes += is_new;
    } else {
        free(content);
        download_close(&download);
    }
    if (!may_be_stored)
        forget_copy(web, resource);
    if (description.lifetime < 0 || !may_be_stored)
        description.lifetime = 0;
    description.fetched = web->now;
    resource->description = description;
    resource->has_copy = true;
    if (description.checksum != CAMERA_CHECKSUM)
        resource->frames = 0;
    resource->may_be_stored = may_be_stored;
}

static void take_content(Web *web, Resource *resource, Answer *answer) {
    resource->cookies = web->cookies;
    if (!answer->is_unchanged) {
        resource->is_private = web->is_private || answer->is_personal;
        resource->follows_cookies = resource->is_private && answer->follows_cookies;
        replace_copy(web, resource, answer->description, answer->content, answer->download,
                     answer->may_be_stored);
        answer->content = NULL;
        answer->download = (Download){0};
        /* It is on the disk already, and no page may be waiting for it any more. */
        if (resource->download.is_open)
            web_queue_store(web, resource);
        return;
    }
    resource->description.fetched = web->now;
    if (answer->description.lifetime >= 0 && !resource->is_private)
        resource->description.lifetime = answer->description.lifetime;
}

/* A page behind redirects is kept under its own URL, which its links start from. */
static LoadStatus take_redirected(Web *web, Resource *asked, Answer *answer) {
    Resource *target = web_find_resource(web, answer->url);
    if (!target && !(target = web_add_resource(web, answer->url)))
        return LOAD_SERVER_FAULT;
    target->used_in = target->tried_in = web->visit;
    target->failure = LOAD_OK;
    take_content(web, target, answer);
    Description redirect = {.checksum = web_cache_checksum(SLICE("")), .lifetime = answer->redirect_lifetime};
    string_set(redirect.redirect, sizeof redirect.redirect, slice_of(answer->url));
    string_set(redirect.labels.fragment, sizeof redirect.labels.fragment, slice_of(answer->fragment));
    asked->is_private = web->is_private;
    replace_copy(web, asked, redirect, NULL, (Download){0}, answer->may_store_redirect);
    return LOAD_OK;
}

/* An emptied style sheet may be meant. An empty page or picture is a server, or an upload, that has gone
 * wrong. */
static bool is_emptied(const Resource *asked, const Answer *answer) {
    const Description *copy = &asked->description;
    return asked->has_copy && (copy->size || copy->redirect[0]) && !answer->is_unchanged &&
           !answer->description.redirect[0] && !answer->download.is_open &&
           slice_is_blank((Slice){answer->content, (size_t)answer->description.size}) &&
           !slice_starts_with(slice_of(copy->labels.type), "text/css") &&
           !is_same(&answer->description, copy);
}

/* Turns into a failure that may pass whatever must not cost the copy. */
static LoadStatus judge(const Resource *asked, const Answer *answer) {
    bool is_redirected = strcmp(answer->url, asked->url) != 0;
    if (answer->status == LOAD_OK)
        return is_emptied(asked, answer) ? LOAD_EMPTY : LOAD_OK;
    if (load_status_may_pass(answer->status) || !asked->has_copy)
        return answer->status;
    if (answer->status == LOAD_NO_CONTENT)
        return LOAD_EMPTY;
    return answer->is_set || is_redirected || asked->frames ? LOAD_SERVER_FAULT : answer->status;
}

void web_answer_take(Web *web, Resource *asked, Answer *answer) {
    web_answer_store_queued(
        web); /* what has been validated for is written before anything newer takes its place */
    LoadStatus status = judge(asked, answer);
    if (answer->pause)
        web_pause_server(web, answer->url, answer->pause);
    /* A set is kept under the URL that was asked for. So the redirects on the way may change as they like. */
    if (status == LOAD_OK && (answer->is_set || !strcmp(answer->url, asked->url)))
        take_content(web, asked, answer);
    else if (status == LOAD_OK)
        status = take_redirected(web, asked, answer);
    if (status == LOAD_MISSING) {
        web_drop_content(web, asked);
        forget_copy(web, asked);
        asked->has_copy = false;
    }
    /* A set is complete in itself, and is better opened from the disk than held in memory. */
    if (answer->is_set)
        web_queue_store(web, asked);
    web_answer_store_queued(web);
    web_answer_settle(web, asked, status);
}

Resource *web_answer_take_first_frame(Web *web, Resource *asked, Answer *answer) {
    answer->may_be_stored = answer->may_store_redirect = false;
    answer->fragment = "";
    answer->description = (Description){
        .size = answer->description.size, .checksum = CAMERA_CHECKSUM, .labels.type = "image/jpeg"};
    web_answer_take(web, asked, answer);
    Resource *camera = web_find_resource(web, answer->url);
    if (!camera || answer->content)
        return NULL;
    camera->frames++;
    camera->followed_at = clock_read(CLOCK_MONOTONIC);
    return camera == asked || !camera->is_in_transfer ? camera : NULL;
}

void web_answer_take_frame(Web *web, Resource *camera, char *content, size_t size) {
    web_drop_content(web, camera);
    camera->content = content;
    camera->description.size = size;
    web->memory += size;
    camera->frames += camera->frames == UINT32_MAX ? 2 : 1;
}

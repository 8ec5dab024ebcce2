#include "sources/net/web_state.h"

#include <stdlib.h>
#include <sys/eventfd.h>

bool web_may_reach(const Web *web, const char *url) {
    if (slice_equal(url_origin(slice_of(url)), slice_of(web->start)) ||
        url_is_allowed(slice_of(url), slice_of(web->allowed)))
        return true;
    /* Of the hosts that a download is redirected to, only that very address is opened. */
    const Resource *known = web_find_resource(web, url);
    return (known && known->is_vouched_for) ||
           (web->trusts_share_links && share_service_is_public(share_service_of(slice_of(url))));
}

Resource *web_look_up(const Web *web, uint64_t key) {
    Resource *resource = web->buckets[key % COUNT_OF(web->buckets)];
    while (resource && resource->key != key)
        resource = resource->next_in_bucket;
    return resource;
}

void web_drop_content(Web *web, Resource *resource) {
    web->memory -= resource->content ? (size_t)resource->description.size : 0;
    free(resource->content);
    resource->content = NULL;
    download_close(&resource->download);
}

void web_drop_post(Resource *resource) {
    if (resource->post)
        explicit_bzero(resource->post->body, resource->post->size);
    free(resource->post);
    resource->post = NULL;
}

/* What was on the disk before is found there again. */
void web_drop_copy(Web *web, Resource *resource) {
    web_drop_content(web, resource);
    resource->description = (Description){0};
    resource->is_private = resource->follows_cookies = resource->has_copy = false;
    resource->disk_version = resource->tried_in = resource->frames = 0;
    web->state.changes++;
}

void web_free_resource(Web *web, Resource *resource) {
    web_drop_content(web, resource);
    web_drop_post(resource);
    free(resource->credentials);
    free(resource);
}

void web_queue_store(Web *web, Resource *resource) {
    if (web->is_private || !web_holds_content(resource) || !resource->may_be_stored ||
        resource->is_to_store || !web->folder[0] || resource->description.size > web->cache_bytes)
        return;
    resource->is_to_store = true;
    resource->next_to_store = NULL;
    *web->last_to_store = resource;
    web->last_to_store = &resource->next_to_store;
    eventfd_write(web->to_thread, 1);
}

Resource *web_find_resource(const Web *web, const char *url) {
    Resource *resource = web_look_up(web, web_cache_checksum(slice_of(url)));
    return resource && !strcmp(resource->url, url) ? resource : NULL;
}

Resource *web_add_resource(Web *web, const char *url) {
    Resource *resource = calloc(1, sizeof *resource + strlen(url) + 1);
    if (!resource)
        return NULL;
    memcpy(resource->url, url, strlen(url) + 1);
    resource->key = web_cache_checksum(slice_of(url));
    resource->share = share_service_of(slice_of(url));
    resource->next_in_bucket = web->buckets[resource->key % COUNT_OF(web->buckets)];
    *web->last = web->buckets[resource->key % COUNT_OF(web->buckets)] = resource;
    web->last = &resource->next;
    web->count++;
    return resource;
}

/* The file may have been trimmed away, or replaced by another Placard. */
void web_consult_disk(const Web *web, Resource *resource) {
    char path[LIMIT_URL_BYTES];
    FileInfo info = {0};
    if (web_holds_content(resource) || !web->folder[0])
        return;
    web_cache_path(web->folder, resource->url, path);
    file_info(path, &info);
    if (info.version != resource->disk_version)
        resource->has_copy = resource->may_be_stored =
            web_cache_describe(path, resource->url, &resource->description);
    resource->disk_version = resource->has_copy ? info.version : 0;
}

void web_pause_server(Web *web, const char *url, int64_t seconds) {
    uint64_t origin = slice_hash(url_origin(slice_of(url)));
    size_t place = 0;
    for (size_t i = 0; i < COUNT_OF(web->pauses) && web->pauses[place].origin != origin; i++)
        if (web->pauses[i].origin == origin || web->pauses[i].until < web->pauses[place].until)
            place = i;
    web->pauses[place].origin = origin;
    web->pauses[place].from = web->now;
    web->pauses[place].until = web->now + 1000 * seconds;
}

/* A clock that is set back ends the pause. */
bool web_server_is_paused(const Web *web, const char *url) {
    for (size_t i = 0; i < COUNT_OF(web->pauses); i++)
        if (web->now >= web->pauses[i].from && web->now < web->pauses[i].until &&
            web->pauses[i].origin == slice_hash(url_origin(slice_of(url))))
            return true;
    return false;
}

Resource *web_find_redirect_to(const Web *web, const char *url) {
    Resource *resource = web->first;
    while (resource && !(resource->used_in == web->visit && !strcmp(resource->description.redirect, url)))
        resource = resource->next;
    return resource;
}

bool web_leads_to_zip(Web *web, const char *url) {
    for (int hops = 0; hops <= LIMIT_REDIRECTS; hops++) {
        Resource *resource = web_find_resource(web, url);
        if (!resource && !(resource = web_add_resource(web, url)))
            return false;
        web_consult_disk(web, resource);
        if (!resource->has_copy || !resource->description.redirect[0])
            return resource->has_copy && resource->description.is_zip;
        url = resource->description.redirect;
    }
    return false;
}

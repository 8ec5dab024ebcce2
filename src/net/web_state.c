#include "net/web_state.h"

#include <stdlib.h>
#include <sys/eventfd.h>

bool web_may_reach(const Web *web, const char *url) {
    return slice_equal(url_origin(slice_of(url)), slice_of(web->start)) ||
           url_is_allowed(slice_of(url), slice_of(web->allowed));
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
}

void web_queue_store(Web *web, Resource *resource) {
    if (!resource->content || !resource->may_be_stored || resource->is_to_store || !web->folder[0] ||
        web->state.cache_fault || resource->description.size > web->cache_bytes)
        return;
    resource->is_to_store = true;
    resource->next_to_store = NULL;
    *web->last_to_store = resource;
    web->last_to_store = &resource->next_to_store;
    eventfd_write(web->to_thread, 1);
}

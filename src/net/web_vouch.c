#include "net/web_vouch.h"

#include <stdio.h>
#include <stdlib.h>

/* With the lock held. */
static Resource *vouched_for(Web *web, const char *asked) {
    char name[LIMIT_URL_BYTES];
    snprintf(name, sizeof name, VOUCHED_NAME, asked);
    Resource *resource = web_find_resource(web, name);
    if (!resource && !(resource = web_add_resource(web, name)))
        return NULL;
    resource->used_in = web->visit;
    web_consult_disk(web, resource);
    return resource;
}

bool web_find_vouched(Web *web, const char *asked, char name[LIMIT_URL_BYTES], FileInfo *info) {
    pthread_mutex_lock(&web->lock);
    const Resource *resource = vouched_for(web, asked);
    bool has_copy = resource && resource->has_copy;
    if (has_copy) {
        string_set(name, LIMIT_URL_BYTES, slice_of(resource->url));
        *info = (FileInfo){.size = resource->description.size, .version = resource->description.checksum};
    }
    pthread_mutex_unlock(&web->lock);
    return has_copy;
}

/* With the lock held. The same content is written again now and then, for the sake of its age. */
static bool needs_writing(Resource *vouched, const Description *copy) {
    enum { LONGEST_UNWRITTEN = 3600000 };
    if (!vouched->has_copy || vouched->description.checksum != copy->checksum)
        return true;
    bool is_overdue = vouched->description.fetched / LONGEST_UNWRITTEN != copy->fetched / LONGEST_UNWRITTEN;
    if (!vouched->is_to_store)
        vouched->description.fetched = copy->fetched;
    return is_overdue;
}

void web_vouch(Web *web, const char *asked, const char *found) {
    pthread_mutex_lock(&web->lock);
    /* A file that shows by itself has lost the address that it was asked for by. */
    const Resource *redirect = web_find_redirect_to(web, asked);
    Resource *vouched = vouched_for(web, redirect ? redirect->url : asked),
             *source = web_find_resource(web, found);
    Description copy = source ? source->description : (Description){0};
    bool is_needed =
        vouched && source && !web->is_private && !source->is_private && needs_writing(vouched, &copy);
    pthread_mutex_unlock(&web->lock);
    size_t length;
    char *content = is_needed ? malloc((size_t)copy.size + 1) : NULL;
    copy.labels.is_private = false;
    bool is_read = content && web_read(web, found, content, (size_t)copy.size, &length) == LOAD_OK &&
                   web_cache_checksum((Slice){content, length}) == copy.checksum;
    pthread_mutex_lock(&web->lock);
    /* The thread may be writing the last one. */
    if (is_read && !vouched->is_to_store) {
        web_drop_content(web, vouched);
        vouched->content = content;
        vouched->description = copy;
        vouched->has_copy = vouched->may_be_stored = true;
        web->memory += length;
        web_queue_store(web, vouched);
    } else {
        free(content);
    }
    pthread_mutex_unlock(&web->lock);
}

int64_t web_confirmed_at(Web *web, const char *url) {
    pthread_mutex_lock(&web->lock);
    const Resource *resource = web_find_resource(web, url);
    int64_t time = resource ? resource->description.fetched : 0;
    pthread_mutex_unlock(&web->lock);
    return time;
}

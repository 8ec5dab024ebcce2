#include "sources/net/web_last_good.h"

#include <stdio.h>
#include <stdlib.h>

/* With the lock held. */
static Resource *last_good(Web *web, const char *asked) {
    char name[LIMIT_URL_BYTES];
    snprintf(name, sizeof name, VALIDATED_NAME, asked);
    Resource *resource = web_find_resource(web, name);
    if (!resource && !(resource = web_add_resource(web, name)))
        return NULL;
    resource->used_in = web->visit;
    web_consult_disk(web, resource);
    return resource;
}

bool web_find_validated(Web *web, const char *asked, char name[LIMIT_URL_BYTES], FileInfo *info) {
    pthread_mutex_lock(&web->lock);
    const Resource *resource = last_good(web, asked);
    bool has_copy = resource && resource->has_copy;
    if (has_copy) {
        string_set(name, LIMIT_URL_BYTES, slice_of(resource->url));
        *info = (FileInfo){.size = resource->description.size, .version = resource->description.checksum};
    }
    pthread_mutex_unlock(&web->lock);
    return has_copy;
}

/* With the lock held. The same content is written again now and then, for the sake of its age. */
static bool needs_writing(Resource *validated, const Description *copy) {
    enum { LONGEST_UNWRITTEN = 3600000 };
    if (!validated->has_copy || validated->description.checksum != copy->checksum)
        return true;
    bool is_overdue = validated->description.fetched / LONGEST_UNWRITTEN != copy->fetched / LONGEST_UNWRITTEN;
    if (!validated->is_to_store)
        validated->description.fetched = copy->fetched;
    return is_overdue;
}

void web_vouch(Web *web, const char *asked, const char *found) {
    pthread_mutex_lock(&web->lock);
    /* A file that shows by itself has lost the address that it was asked for by. */
    const Resource *redirect = web_find_redirect_to(web, asked);
    Resource *validated = last_good(web, redirect ? redirect->url : asked),
             *source = web_find_resource(web, found);
    Description copy = source ? source->description : (Description){0};
    bool is_needed =
        validated && source && !web->is_private && !source->is_private && needs_writing(validated, &copy);
    pthread_mutex_unlock(&web->lock);
    size_t length;
    char *content = is_needed ? malloc((size_t)copy.size + 1) : NULL;
    copy.labels.is_private = false;
    bool is_read = content && web_read(web, found, content, (size_t)copy.size, &length) == LOAD_OK &&
                   web_cache_checksum((Slice){content, length}) == copy.checksum;
    pthread_mutex_lock(&web->lock);
    /* The thread may be writing the last one. */
    if (is_read && !validated->is_to_store) {
        web_drop_content(web, validated);
        validated->content = content;
        validated->description = copy;
        validated->has_copy = validated->may_be_stored = true;
        web->memory += length;
        web_queue_store(web, validated);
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

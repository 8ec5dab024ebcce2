#include "net/web_visitor.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>

void web_begin_private(Web *web) {
    pthread_mutex_lock(&web->lock);
    web->is_private = true;
    pthread_mutex_unlock(&web->lock);
}

LoadStatus web_post(Web *web, char url[LIMIT_URL_BYTES], const char *type, Slice body, Slice origin) {
    char name[LIMIT_URL_BYTES];
    if (snprintf(name, sizeof name, "%s" POSTED "%u", url, ++web->post_count) >= (int)sizeof name)
        return LOAD_TOO_LONG;
    Post *post = malloc(sizeof *post + body.length);
    pthread_mutex_lock(&web->lock);
    bool may_reach = web_may_reach(web, url);
    Resource *resource = post && may_reach ? web_add_resource(web, name) : NULL;
    if (resource) {
        string_set(post->type, sizeof post->type, slice_of(type));
        string_set(post->origin, sizeof post->origin, origin.length ? origin : SLICE("null"));
        memcpy(post->body, body.data, post->size = body.length);
        resource->post = post;
        resource->is_private = true;
        resource->used_in = web->visit;
        memcpy(url, name, sizeof name);
    }
    pthread_mutex_unlock(&web->lock);
    if (!resource)
        free(post);
    return resource ? LOAD_OK : may_reach ? LOAD_UNREADABLE : LOAD_NOT_ALLOWED;
}

/* What was on the disk before is found there again. */
void web_forget_visitor(Web *web) {
    pthread_mutex_lock(&web->lock);
    for (Resource *resource = web->first; resource; resource = resource->next) {
        if (!resource->is_private || resource->is_to_store)
            continue;
        web_drop_content(web, resource);
        web_drop_post(resource);
        resource->description = (Description){0};
        resource->is_private = resource->has_copy = false;
        resource->disk_version = resource->tried_in = resource->frames = 0;
        web->state.changes++;
    }
    web->is_private = false;
    web->visitor++;
    pthread_mutex_unlock(&web->lock);
    eventfd_write(web->to_thread, 1);
}

#include "sources/net/web_visitor.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>

void web_note_visitor(Web *web) {
    pthread_mutex_lock(&web->lock);
    web->has_visitor = true;
    pthread_mutex_unlock(&web->lock);
}

void web_begin_private(Web *web) {
    pthread_mutex_lock(&web->lock);
    web->is_private = true;
    pthread_mutex_unlock(&web->lock);
}

bool web_is_private(Web *web) {
    pthread_mutex_lock(&web->lock);
    bool is_private = web->is_private;
    pthread_mutex_unlock(&web->lock);
    return is_private;
}

bool web_holds_private(Web *web) {
    pthread_mutex_lock(&web->lock);
    bool holds = web->is_private;
    for (const Resource *resource = web->first; resource; resource = resource->next)
        holds |= resource->is_private;
    pthread_mutex_unlock(&web->lock);
    return holds;
}

void web_let_visitor_go(Web *web) {
    pthread_mutex_lock(&web->lock);
    web->has_visitor = false;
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

void web_forget_visitor(Web *web) {
    pthread_mutex_lock(&web->lock);
    for (Resource *resource = web->first; resource; resource = resource->next) {
        if (!resource->is_private || resource->is_to_store)
            continue;
        web_drop_copy(web, resource);
        web_drop_post(resource);
    }
    web->is_private = web->has_visitor = false;
    web->cookies = 0;
    web->visitor++;
    pthread_mutex_unlock(&web->lock);
    eventfd_write(web->to_thread, 1);
}

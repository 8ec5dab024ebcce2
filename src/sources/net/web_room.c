#include "sources/net/web_room.h"

#include "platform/disk.h"

static bool is_in_use(void *context, uint64_t key) {
    Web *web = context;
    pthread_mutex_lock(&web->lock);
    const Resource *resource = web_look_up(web, key);
    bool is_recent = key == web->start_key || (resource && resource->used_in + 2 >= web->visit);
    pthread_mutex_unlock(&web->lock);
    return is_recent;
}

bool web_room_make(Web *web, uint64_t bytes) {
    uint64_t lacking = disk_lacking(web->folder, bytes);
    if (lacking)
        web_cache_trim(web->folder, (Trim){UINT64_MAX, lacking, is_in_use, web});
    return !lacking || !disk_lacking(web->folder, bytes);
}

void web_room_trim(Web *web) {
    web_cache_trim(web->folder, (Trim){web->cache_bytes, 0, is_in_use, web});
}

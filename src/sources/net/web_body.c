#include "sources/net/web_body.h"

#include "sources/net/web_room.h"
#include "sources/sets/archive.h"
#include "sources/sets/location.h"
#include "sources/sets/mime.h"

#include <stdlib.h>

enum { DOWNLOADS_FROM = 4 << 20 };

static bool is_recording(const Transfer *transfer) {
    char buffer[128];
    Slice type = transfer_header(transfer, "Content-Type", false, buffer, sizeof buffer);
    Slice extension = path_extension(url_without_query(slice_of(transfer->url)));
    return slice_starts_with(type, "video/") || slice_starts_with(type, "audio/") ||
           slice_word_index(extension, VIDEO_EXTENSIONS " " SOUND_EXTENSIONS) >= 0;
}

/* Moves what has come from memory to the disk, once it is large and may grow much larger. False if that is
 * full. */
static bool download_content(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    bool should_open = !transfer->download.is_open && (transfer->is_set || transfer->is_recording) &&
                       transfer->size > DOWNLOADS_FROM && web->folder[0] && !transfer->is_private;
    if (should_open && download_open(&transfer->download, web->folder))
        transfer_set_timeout(transfer, SECONDS_FOR_A_DOWNLOAD);
    if (!transfer->download.is_open)
        return true;
    Slice content = {transfer->content, transfer->size};
    transfer->fetcher->memory -= transfer->size;
    transfer->size = 0;
    transfer->checksum = transfer->download.size ? web_cache_add_to_checksum(transfer->checksum, content)
                                                 : web_cache_checksum(content);
    return web_room_make(web, content.length) && download_write(&transfer->download, content);
}

/* With the lock held. What does not fit in the cache would be trimmed from it at once. */
static bool exceeds_limits(const Transfer *transfer, size_t more) {
    const Web *web = transfer->fetcher->web;
    uint64_t size = transfer->download.size + transfer->size + more;
    if (transfer->download.is_open)
        return size > web->cache_bytes || size > LIMIT_DOWNLOAD_MEGABYTES * UINT64_C(1000000);
    if (transfer->is_set)
        return size > LIMIT_DOWNLOAD_ZIP_BYTES;
    return size > LIMIT_DOWNLOAD_BYTES ||
           web->memory + transfer->fetcher->memory + more > 2 * (size_t)LIMIT_DOWNLOAD_BYTES;
}

static bool take_unpacked(void *context, Slice bytes) {
    Transfer *transfer = context;
    Web *web = transfer->fetcher->web;
    size_t count = bytes.length;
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
        return !transfer->is_too_large;
    if (!transfer->size && !transfer->download.is_open && (transfer->is_recording = is_recording(transfer)))
        transfer_set_timeout(transfer, transfer_timeout(web) * TIMEOUTS_FOR_A_SET);
    memcpy(transfer->content + transfer->size, bytes.data, count);
    transfer->size += count;
    transfer->fetcher->memory += count;
    if (transfer->may_be_set && !transfer->is_set && !transfer->download.is_open &&
        archive_starts((Slice){transfer->content, transfer->size})) {
        transfer->is_set = true;
        transfer_set_timeout(transfer, transfer_timeout(web) * TIMEOUTS_FOR_A_SET);
    }
    transfer->is_too_large = !download_content(transfer);
    return !transfer->is_too_large;
}

size_t web_body_receive(const char *bytes, size_t one, size_t count, void *context) {
    Transfer *transfer = context;
    Slice body = {bytes, one * count};
    char encoding[128];
    if (!transfer_has_page(transfer) || !body.length)
        return 0;
    if (!transfer->has_body)
        transfer->unpacker =
            unpacker_open(transfer_header(transfer, "Content-Encoding", true, encoding, sizeof encoding));
    transfer->has_body = true;
    if (transfer->unpacker)
        return unpacker_feed(transfer->unpacker, body, take_unpacked, transfer) ? body.length : 0;
    return take_unpacked(transfer, body) ? body.length : 0;
}

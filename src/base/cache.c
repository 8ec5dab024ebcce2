#include "base/cache.h"

typedef struct {
    uint64_t key, last_use, size; /* `size` includes this header */
} Block;

enum { UNIT = 8 };

Cache cache_over(void *memory, size_t size, size_t typical_size) {
    uint32_t slots = 16;
    while (slots < size / typical_size && slots < 1u << 16)
        slots *= 2;
    size_t index_size = slots * sizeof(uint32_t), most = (size_t)INT32_MAX;
    return (Cache){.blocks = (char *)memory + index_size,
                   .size = size - index_size < most ? size - index_size : most,
                   .slots = memory,
                   .slot_count = slots};
}

static Block *block_at(const Cache *cache, size_t offset) {
    return (Block *)(void *)(cache->blocks + offset);
}

static uint32_t *slot_for(const Cache *cache, uint64_t key) {
    uint32_t index = (uint32_t)key & (cache->slot_count - 1);
    while (cache->slots[index] && block_at(cache, (size_t)(cache->slots[index] - 1) * UNIT)->key != key)
        index = (index + 1) & (cache->slot_count - 1);
    return &cache->slots[index];
}

void *cache_find(Cache *cache, uint64_t key) {
    uint32_t slot = *slot_for(cache, key);
    if (!slot)
        return NULL;
    Block *block = block_at(cache, (size_t)(slot - 1) * UNIT);
    block->last_use = ++cache->clock;
    return block + 1;
}

void cache_clear(Cache *cache) {
    memset(cache->slots, 0, cache->slot_count * sizeof *cache->slots);
    cache->used = cache->count = 0;
}

static void append(Cache *cache, const Block *block) {
    *slot_for(cache, block->key) = (uint32_t)(cache->used / UNIT + 1);
    cache->used += (size_t)block->size;
    cache->count++;
}

/* Freeing a quarter more than is needed spreads the cost of sliding over many additions. */
static size_t with_spare(const Cache *cache, size_t wanted) {
    return wanted + (cache->size - cache->size / 4 * 3);
}

static bool leaves_room(const Cache *cache, uint64_t oldest_kept, size_t wanted) {
    size_t size = wanted, count = 0;
    for (size_t at = 0; at < cache->used; at += (size_t)block_at(cache, at)->size) {
        if (block_at(cache, at)->last_use < oldest_kept)
            continue;
        size += (size_t)block_at(cache, at)->size;
        count++;
    }
    return size <= cache->size && count <= cache->slot_count / 2;
}

static void keep_used_since(Cache *cache, uint64_t oldest_kept) {
    size_t end = cache->used;
    cache_clear(cache);
    for (size_t at = 0, size; at < end; at += size) {
        size = (size_t)block_at(cache, at)->size;
        if (block_at(cache, at)->last_use >= oldest_kept)
            append(cache, memmove(block_at(cache, cache->used), block_at(cache, at), size));
    }
}

void cache_remove(Cache *cache, bool (*is_unwanted)(const void *block, const void *context),
                  const void *context) {
    for (size_t at = 0; at < cache->used; at += (size_t)block_at(cache, at)->size)
        if (is_unwanted(block_at(cache, at) + 1, context))
            block_at(cache, at)->last_use = 0;
    if (cache->used)
        keep_used_since(cache, 1);
}

static void evict(Cache *cache, size_t wanted) {
    uint64_t low = 0, high = cache->clock + 1;
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (leaves_room(cache, middle, wanted))
            high = middle;
        else
            low = middle + 1;
    }
    keep_used_since(cache, low);
}

void cache_resize(Cache *cache, size_t size) {
    size_t for_blocks = size - cache->slot_count * sizeof *cache->slots;
    cache->size = for_blocks < INT32_MAX ? for_blocks : INT32_MAX;
    if (cache->used > cache->size)
        evict(cache, 0);
}

void cache_make_room(Cache *cache, size_t size) {
    if (size > cache->size - cache->used)
        evict(cache, size);
}

size_t cache_largest_block(const Cache *cache) {
    return cache->size - sizeof(Block) - UNIT;
}

void *cache_add_if_spare(Cache *cache, uint64_t key, size_t size, uint64_t in_use_since) {
    bool is_full =
        sizeof(Block) + size + UNIT > cache->size - cache->used || cache->count >= cache->slot_count / 4 * 3;
    if (is_full && cache->refused_since != in_use_since &&
        !leaves_room(cache, in_use_since, with_spare(cache, size)))
        cache->refused_since = in_use_since;
    return is_full && cache->refused_since == in_use_since ? NULL : cache_add(cache, key, size);
}

void *cache_add(Cache *cache, uint64_t key, size_t size) {
    if (size > cache_largest_block(cache))
        return NULL;
    size = (sizeof(Block) + size + UNIT - 1) / UNIT * UNIT;
    if (size > cache->size - cache->used || cache->count >= cache->slot_count / 4 * 3)
        evict(cache, with_spare(cache, size));
    Block *block = block_at(cache, cache->used);
    *block = (Block){key, ++cache->clock, size};
    append(cache, block);
    return block + 1;
}

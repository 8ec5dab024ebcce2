/* A cache of byte blocks in fixed memory. When it is full, the least recently used blocks go and the
 * rest slide together, so a block's address holds only until the next cache_add. */
#pragma once

#include "base/arena.h"

typedef struct {
    char *blocks;
    size_t size, used;
    uint32_t *slots; /* one more than a block's offset in units of 8 bytes, by key */
    uint32_t slot_count, count;
    uint64_t clock;
    uint64_t refused_since; /* the last time for which nothing was spare */
} Cache;

/* `memory` is zeroed and untouched. `typical_size` is that of a block, and sizes the index. */
Cache cache_over(void *memory, size_t size, size_t typical_size);
void *cache_find(Cache *cache, uint64_t key);
/* Room for a new block, not zeroed. NULL if it is larger than cache_largest_block. */
void *cache_add(Cache *cache, uint64_t key, size_t size);
/* The same, but NULL if a block would have to go that has been used since `clock` read `in_use_since`. */
void *cache_add_if_spare(Cache *cache, uint64_t key, size_t size, uint64_t in_use_since);
/* Evicts no more than it takes for blocks of so many bytes in all to be added. */
void cache_make_room(Cache *cache, size_t size);
size_t cache_largest_block(const Cache *cache);
/* Removes the blocks for which `is_unwanted` holds. */
void cache_remove(Cache *cache, bool (*is_unwanted)(const void *block, const void *context),
                  const void *context);
void cache_clear(Cache *cache);
/* Lets it use `size` bytes from where its memory starts, and evicts what no longer fits. */
void cache_resize(Cache *cache, size_t size);

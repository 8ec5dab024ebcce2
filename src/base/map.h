/* A hash map from 64-bit hashes to non-zero 32-bit values. It grows inside an arena. */
#pragma once

#include "base/arena.h"

typedef struct {
    uint64_t key;
    uint32_t value;
} MapSlot;

typedef struct {
    Arena *arena;
    MapSlot *slots;
    uint32_t capacity, count;
} Map;

static inline MapSlot *map_slot(const Map *map, uint64_t key) {
    uint32_t index = (uint32_t)key & (map->capacity - 1);
    while (map->slots[index].value && map->slots[index].key != key)
        index = (index + 1) & (map->capacity - 1);
    return &map->slots[index];
}

/* 0 when the key is absent. */
static inline uint32_t map_get(const Map *map, uint64_t key) {
    return map->capacity ? map_slot(map, key)->value : 0;
}

/* False when the arena is full. */
bool map_put(Map *map, uint64_t key, uint32_t value);

static inline void map_clear(Map *map) {
    if (map->count)
        memset(map->slots, 0, map->capacity * sizeof *map->slots);
    map->count = 0;
}

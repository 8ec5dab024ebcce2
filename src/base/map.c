#include "base/map.h"

static bool grow(Map *map) {
    Map grown = {map->arena, NULL, map->capacity ? map->capacity * 2 : 64, map->count};
    grown.slots = ARENA_TAKE(map->arena, MapSlot, grown.capacity);
    if (!grown.slots)
        return false;
    for (uint32_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value)
            *map_slot(&grown, map->slots[i].key) = map->slots[i];
    *map = grown;
    return true;
}

bool map_put(Map *map, uint64_t key, uint32_t value) {
    if (map->count >= map->capacity / 4 * 3 && !grow(map))
        return false;
    MapSlot *slot = map_slot(map, key);
    map->count += !slot->value;
    *slot = (MapSlot){key, value};
    return true;
}

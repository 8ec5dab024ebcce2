/* The display list's index by position, so that a frame costs the same on a page of any length. */
#include "engine/scene/display_list.h"

enum { SMALLEST_BAND_SHIFT = 8, MOST_STICKY_BANDS = 8 };

static inline void bands_of(const DisplayList *list, Rect rect, int *first, int *last) {
    *first = int_clamp(rect.y >> list->band_shift, 0, list->band_count - 1);
    *last = int_clamp((rect_bottom(rect) - 1) >> list->band_shift, 0, list->band_count - 1);
}

static void runs_in_plane(const DisplayList *list, const Item *item, int *first, int *last) {
    const Plane *plane = plane_at(&list->planes, item->plane);
    Rect range =
        plane->is_fixed ? item->bounds : plane_range(&list->planes, list->layout, item->plane, item->bounds);
    bands_of(list, range, first, last);
    if (rect_is_empty(range))
        *last = *first - 1;
    bool roams = plane->follows_page_scroll || range.height >= EVERYWHERE.height / 2;
    if (plane->is_fixed || (roams && *last - *first > MOST_STICKY_BANDS))
        *first = *last = list->band_count;
}

/* The first and last of the runs that hold an item. */
static inline void runs_of(const DisplayList *list, const Item *item, int *first, int *last) {
    if (item->plane)
        runs_in_plane(list, item, first, last);
    else
        bands_of(list, item->bounds, first, last);
}

static void find_chunks(DisplayList *list, Arena *memory) {
    size_t count =
        list->planes.count > 1 || list->effects.count > 1 ? list->items.count / ITEMS_IN_A_CHUNK : 0;
    list->chunks = count ? ARENA_TAKE(memory, Rect, count) : NULL;
    for (uint32_t i = 0; list->chunks && i < count * ITEMS_IN_A_CHUNK; i++) {
        const Item *item = display_item(list, i);
        Rect *chunk = &list->chunks[i / ITEMS_IN_A_CHUNK];
        *chunk = rect_union(*chunk, item->plane == display_item(list, i - i % ITEMS_IN_A_CHUNK)->plane
                                        ? item->bounds
                                        : EVERYWHERE);
    }
}

static size_t count_entries(const DisplayList *list) {
    size_t entries = 0;
    for (uint32_t i = 0; i < list->items.count && entries < UINT32_MAX / 8; i++) {
        int first, last;
        runs_of(list, display_item(list, i), &first, &last);
        entries += (size_t)(last - first + 1);
    }
    return entries;
}

void display_list_index(DisplayList *list, Arena *memory) {
    find_chunks(list, memory);
    /* Tall items are listed in many bands. If there is no room for that, the bands get taller. */
    size_t entries;
    for (list->band_shift = SMALLEST_BAND_SHIFT;; list->band_shift += 2) {
        list->band_count = (list->size.height >> list->band_shift) + 1;
        entries = count_entries(list);
        if (list->band_count == 1 ||
            (entries + (size_t)list->band_count + 8) * sizeof(uint32_t) <= arena_free_bytes(memory))
            break;
    }
    list->starts = ARENA_TAKE(memory, uint32_t, (size_t)list->band_count + 3);
    list->entries = ARENA_TAKE(memory, uint32_t, entries);
    if (!list->starts || !list->entries) {
        list->band_count = 0;
        return;
    }
    /* A counting sort: counts go two places on, so that filling leaves each start in its own place. */
    int first, last;
    for (uint32_t i = 0; i < list->items.count; i++) {
        runs_of(list, display_item(list, i), &first, &last);
        if (list->has_unscrolled && first < list->band_count && first <= last)
            list->has_unscrolled_in_bands |= item_is_unscrolled(list, display_item(list, i));
        for (; first <= last; first++)
            list->starts[first + 2]++;
    }
    for (int run = 1; run < list->band_count + 3; run++)
        list->starts[run] += list->starts[run - 1];
    for (uint32_t i = 0; i < list->items.count; i++)
        for (runs_of(list, display_item(list, i), &first, &last); first <= last; first++)
            list->entries[list->starts[first + 1]++] = i;
}

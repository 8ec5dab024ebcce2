/* The display list's index by position, so that a frame costs the same on a page of any length. */
#include "layout/display_list.h"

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
    for (uint32_t i = 0; i < list->items.count; i++)
        for (runs_of(list, display_item(list, i), &first, &last); first <= last; first++)
            list->starts[first + 2]++;
    for (int run = 1; run < list->band_count + 3; run++)
        list->starts[run] += list->starts[run - 1];
    for (uint32_t i = 0; i < list->items.count; i++)
        for (runs_of(list, display_item(list, i), &first, &last); first <= last; first++)
            list->entries[list->starts[first + 1]++] = i;
}

static void enter_band(ItemCursor *cursor, int band) {
    const DisplayList *list = cursor->list;
    cursor->band = band;
    if (band >= list->band_count)
        return;
    cursor->next = list->starts[band];
    cursor->next_unanchored = list->starts[list->band_count];
}

ItemCursor display_list_cursor(const DisplayList *list, Rect region, Point scroll) {
    ItemCursor cursor = {.list = list, .region = region, .scroll = scroll, .view.clip = EVERYWHERE};
    enter_band(&cursor, int_clamp(region.y >> list->band_shift, 0, list->band_count - 1));
    return cursor;
}

ItemCursor display_effect_cursor(const DisplayList *list, EffectId id, Rect region, Point scroll) {
    const Effect *effect = display_effect(list, id);
    PlaneId plane = plane_of_box(list->layout, layout_box(list->layout, effect->box));
    return (ItemCursor){.list = list,
                        .region = region,
                        .scroll = scroll,
                        .view.clip = EVERYWHERE,
                        .next = effect->first,
                        .end = effect->end,
                        .warped = display_plane_view(list, plane, scroll).warped};
}

static Rect place_in_view(const DisplayList *list, PlaneView view, Rect bounds, Point scroll, PlaneId until) {
    Rect rect = rect_intersection(view.clip, rect_moved(bounds, view.offset.x, view.offset.y));
    return plane_outward(&list->planes, list->layout, view, rect, scroll, until);
}

Rect display_item_place(const DisplayList *list, const Item *item, Point scroll) {
    return place_in_view(list, display_plane_view(list, item->plane, scroll), item->bounds, scroll, 0);
}

static const Item *next_in_effect(ItemCursor *cursor) {
    const DisplayList *list = cursor->list;
    while (cursor->next < cursor->end) {
        uint32_t index = cursor->next++;
        const Item *item = display_item(list, index);
        if (item->plane != cursor->plane)
            cursor->view = display_plane_view(list, cursor->plane = item->plane, cursor->scroll);
        Point offset = cursor->view.offset;
        if (index % ITEMS_IN_A_CHUNK == 0 && list->chunks && index + ITEMS_IN_A_CHUNK <= cursor->end &&
            cursor->view.warped == cursor->warped &&
            !rect_overlaps(cursor->region,
                           rect_moved(list->chunks[index / ITEMS_IN_A_CHUNK], offset.x, offset.y))) {
            cursor->next = index + ITEMS_IN_A_CHUNK;
            continue;
        }
        cursor->clip = rect_intersection(
            cursor->region, place_in_view(list, cursor->view, item->bounds, cursor->scroll, cursor->warped));
        if (!rect_is_empty(cursor->clip))
            return item;
    }
    return NULL;
}

const Item *item_cursor_next(ItemCursor *cursor) {
    const DisplayList *list = cursor->list;
    if (cursor->end)
        return next_in_effect(cursor);
    for (; cursor->band < list->band_count; enter_band(cursor, cursor->band + 1)) {
        Rect region = cursor->region;
        int top = cursor->band ? cursor->band << list->band_shift : region.y;
        int bottom = cursor->band == list->band_count - 1 ? rect_bottom(region)
                                                          : (cursor->band + 1) << list->band_shift;
        if (top >= rect_bottom(region))
            break;
        region = rect_intersection(region, rect_from_edges(region.x, top, rect_right(region), bottom));
        for (;;) {
            uint32_t own =
                cursor->next < list->starts[cursor->band + 1] ? list->entries[cursor->next] : UINT32_MAX;
            uint32_t other = cursor->next_unanchored < list->starts[list->band_count + 1]
                                 ? list->entries[cursor->next_unanchored]
                                 : UINT32_MAX;
            if (own == other)
                break;
            uint32_t index = own < other ? own : other,
                     *next = own < other ? &cursor->next : &cursor->next_unanchored;
            const Item *item = display_item(list, index);
            if (item->plane != cursor->plane)
                cursor->view = display_plane_view(list, cursor->plane = item->plane, cursor->scroll);
            if (cursor->view.warped) {
                ++*next;
                cursor->clip = rect_intersection(
                    region, place_in_view(list, cursor->view, item->bounds, cursor->scroll, 0));
                if (rect_is_empty(cursor->clip))
                    continue;
                return item;
            }
            Point offset = cursor->view.offset;
            Rect seen = item->plane ? rect_intersection(region, cursor->view.clip) : region;
            uint32_t run_end = list->starts[(own < other ? cursor->band : list->band_count) + 1],
                     last = *next + ITEMS_IN_A_CHUNK - 1;
            bool skips_chunk = index % ITEMS_IN_A_CHUNK == 0 && list->chunks && last < run_end &&
                               list->entries[last] == index + ITEMS_IN_A_CHUNK - 1 &&
                               !rect_overlaps(region, rect_moved(list->chunks[index / ITEMS_IN_A_CHUNK],
                                                                 offset.x, offset.y));
            *next += skips_chunk ? ITEMS_IN_A_CHUNK : 1;
            cursor->clip = rect_intersection(seen, rect_moved(item->bounds, offset.x, offset.y));
            if (!rect_is_empty(cursor->clip))
                return item;
        }
    }
    return NULL;
}

static uint64_t mix_rect(uint64_t hash, Rect rect) {
    return hash_mix(hash_mix(hash, (uint64_t)(uint32_t)rect.x << 32 | (uint32_t)rect.y),
                    (uint64_t)(uint32_t)rect.width << 32 | (uint32_t)rect.height);
}

uint64_t display_list_fingerprint(const DisplayList *list, Rect region) {
    uint64_t hash = 0;
    ItemCursor cursor = display_list_cursor(list, region, (Point){region.x, region.y});
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        const Box *box = layout_box(list->layout, item->box);
        const Style *style = box_style(list->layout, box);
        /* A tall box grows as more of the page is laid out, which shows only if it has a picture or an edge
         * nearby. */
        Rect seen = rect_intersection(item->bounds, rect_grown(region, region.height));
        hash = mix_rect(hash_mix(hash, (uint64_t)box->style << 8 | item->kind), seen);
        hash =
            mix_rect(mix_rect(hash, cursor.clip), (Rect){cursor.view.offset.x, cursor.view.offset.y, 0, 0});
        if (style->background.images || style_is_rounded(style) || style->is_stacking_context)
            hash = mix_rect(
                hash, area_snapped(
                          layout_box(list->layout, item->kind == ITEM_CANVAS ? list->layout->root : item->box)
                              ->area));
        if (item->kind != ITEM_TEXT)
            continue;
        const Fragment *fragment = layout_fragment(list->layout, item->detail);
        hash = hash_mix(hash_mix(hash, (uint32_t)fragment->area.x),
                        slice_hash((Slice){box->text_start + fragment->start, fragment->length}));
    }
    return hash;
}

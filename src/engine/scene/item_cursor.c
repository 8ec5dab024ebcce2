#include "engine/scene/item_cursor.h"

/* A walk in any order takes the items that can be anywhere just once, as if they had a band before the rest.
 */
enum { ANYWHERE_BAND = -1 };

static void see_plane(ItemCursor *cursor) {
    Point offset = cursor->view.offset;
    Rect seen = cursor->plane ? rect_intersection(cursor->in_band, cursor->view.clip) : cursor->in_band;
    cursor->in_plane = rect_moved(seen, -offset.x, -offset.y);
}

static inline void enter_plane(ItemCursor *cursor, PlaneId plane) {
    if (plane == cursor->plane)
        return;
    cursor->plane = plane;
    cursor->view = display_plane_view(cursor->list, plane, cursor->scroll);
    see_plane(cursor);
}

/* The entries of a run are in ascending order. */
static void skip_to_item(const DisplayList *list, ItemRun *run, uint32_t index) {
    for (uint32_t end = run->end; run->next < end;) {
        uint32_t middle = run->next + (end - run->next) / 2;
        if (list->entries[middle] < index)
            run->next = middle + 1;
        else
            end = middle;
    }
}

static ItemRun run_of(const ItemCursor *cursor, int band) {
    ItemRun run = {cursor->list->starts[band], cursor->list->starts[band + 1]};
    if (cursor->first)
        skip_to_item(cursor->list, &run, cursor->first);
    if (cursor->end) {
        ItemRun beyond = run;
        skip_to_item(cursor->list, &beyond, cursor->end);
        run.end = beyond.next;
    }
    return run;
}

/* Returns false if the region does not reach it. */
static bool enter_band(ItemCursor *cursor, int band) {
    const DisplayList *list = cursor->list;
    Rect region = cursor->region;
    int top = band ? band << list->band_shift : region.y;
    if (band >= list->band_count || top >= rect_bottom(region))
        return false;
    int bottom = band == list->band_count - 1 ? rect_bottom(region) : (band + 1) << list->band_shift;
    cursor->band = band;
    cursor->in_band = rect_intersection(region, rect_from_edges(region.x, top, rect_right(region), bottom));
    cursor->own = run_of(cursor, band);
    if (cursor->walk == WALK_IN_ORDER)
        cursor->unanchored = run_of(cursor, list->band_count);
    see_plane(cursor);
    return true;
}

static bool enter_next_band(ItemCursor *cursor) {
    const DisplayList *list = cursor->list;
    if (cursor->walk == WALK_UNSCROLLED && !list->has_unscrolled_in_bands)
        return false;
    if (cursor->band != ANYWHERE_BAND)
        return enter_band(cursor, cursor->band + 1);
    return enter_band(cursor, int_clamp(cursor->region.y >> list->band_shift, 0, list->band_count - 1));
}

static ItemCursor start_walk(ItemCursor cursor) {
    cursor.band = ANYWHERE_BAND;
    cursor.in_band = cursor.in_plane = cursor.region;
    cursor.view.clip = EVERYWHERE;
    if (cursor.walk != WALK_IN_ORDER && cursor.list->band_count)
        cursor.unanchored = run_of(&cursor, cursor.list->band_count);
    return cursor;
}

static uint32_t index_of(const DisplayList *list, const Item *item) {
    return item ? (uint32_t)(item - display_item(list, 0)) : 0;
}

ItemCursor display_cursor_between(const DisplayList *list, const Item *first, const Item *end, Rect region,
                                  Point scroll) {
    return start_walk((ItemCursor){list, region, .scroll = scroll, .first = index_of(list, first),
                                   .end = index_of(list, end)});
}

ItemCursor display_list_cursor(const DisplayList *list, Rect region, Point scroll) {
    return display_cursor_between(list, NULL, NULL, region, scroll);
}

ItemCursor display_unordered_cursor(const DisplayList *list, const Item *first, Rect region, Point scroll) {
    return start_walk((ItemCursor){list, region, .scroll = scroll, .first = index_of(list, first),
                                   .walk = WALK_IN_ANY_ORDER});
}

ItemCursor display_unscrolled_cursor(const DisplayList *list, Rect region, Point scroll) {
    return start_walk((ItemCursor){list, region, .scroll = scroll, .walk = WALK_UNSCROLLED});
}

/* Inside an effect there are no bands, and `own` counts the items themselves. */
ItemCursor display_effect_cursor(const DisplayList *list, EffectId id, Rect region, Point scroll) {
    const Effect *effect = display_effect(list, id);
    PlaneId plane = plane_of_box(list->layout, layout_box(list->layout, effect->box));
    return (ItemCursor){.list = list,
                        .region = region,
                        .scroll = scroll,
                        .walk = WALK_IN_EFFECT,
                        .own = {effect->first, effect->end},
                        .view.clip = EVERYWHERE,
                        .transformed = display_plane_view(list, plane, scroll).transformed};
}

static Rect place_in_view(const DisplayList *list, PlaneView view, Rect bounds, Point scroll, PlaneId until) {
    Rect rect = rect_intersection(view.clip, rect_moved(bounds, view.offset.x, view.offset.y));
    return plane_outward(&list->planes, list->layout, view, rect, scroll, until);
}

Rect display_item_place(const DisplayList *list, const Item *item, Point scroll) {
    return place_in_view(list, display_plane_view(list, item->plane, scroll), item->bounds, scroll, 0);
}

/* Sets `clip`, and returns whether anything is left of it. */
static bool clip_to_transformed(ItemCursor *cursor, const Item *item, Rect region) {
    Rect place = place_in_view(cursor->list, cursor->view, item->bounds, cursor->scroll, cursor->transformed);
    cursor->clip = rect_intersection(region, place);
    return !rect_is_empty(cursor->clip);
}

static const Rect *chunk_of(const DisplayList *list, uint32_t index) {
    bool has_chunk = list->chunks && index / ITEMS_IN_A_CHUNK < list->items.count / ITEMS_IN_A_CHUNK;
    return has_chunk ? &list->chunks[index / ITEMS_IN_A_CHUNK] : NULL;
}

static uint32_t after_chunk(uint32_t index) {
    return (index / ITEMS_IN_A_CHUNK + 1) * ITEMS_IN_A_CHUNK;
}

static const Item *next_in_effect(ItemCursor *cursor) {
    while (cursor->own.next < cursor->own.end) {
        uint32_t index = cursor->own.next++;
        const Item *item = display_item(cursor->list, index);
        const Rect *chunk = chunk_of(cursor->list, index);
        enter_plane(cursor, item->plane);
        Point offset = cursor->view.offset;
        if (chunk && cursor->view.transformed == cursor->transformed &&
            !rect_overlaps(cursor->region, rect_moved(*chunk, offset.x, offset.y)))
            cursor->own.next = after_chunk(index);
        else if (clip_to_transformed(cursor, item, cursor->region))
            return item;
    }
    return NULL;
}

static inline uint32_t peek(const DisplayList *list, ItemRun run) {
    return run.next < run.end ? list->entries[run.next] : UINT32_MAX;
}

/* An item has missed the region, and so may all its neighbours. A chunk of several planes is everywhere. */
static inline void skip_missed_chunk(const ItemCursor *cursor, ItemRun *run, uint32_t index) {
    const Rect *chunk = chunk_of(cursor->list, index);
    if (!chunk || chunk->width >= EVERYWHERE.width || rect_overlaps(*chunk, cursor->in_plane))
        return;
    ItemRun near = {run->next,
                    run->end - run->next < ITEMS_IN_A_CHUNK ? run->end : run->next + ITEMS_IN_A_CHUNK};
    skip_to_item(cursor->list, &near, after_chunk(index));
    run->next = near.next;
}

static const Item *next_in_band(ItemCursor *cursor) {
    const DisplayList *list = cursor->list;
    for (;;) {
        bool is_own = peek(list, cursor->own) < peek(list, cursor->unanchored);
        ItemRun *run = is_own ? &cursor->own : &cursor->unanchored;
        if (run->next == run->end)
            return NULL;
        uint32_t index = list->entries[run->next++];
        const Item *item = display_item(list, index);
        enter_plane(cursor, item->plane);
        if (cursor->view.transformed) {
            if (clip_to_transformed(cursor, item, cursor->in_band))
                return item;
            continue;
        }
        Rect seen = rect_overlap(item->bounds, cursor->in_plane);
        if (!rect_is_empty(seen)) {
            cursor->clip = rect_moved(seen, cursor->view.offset.x, cursor->view.offset.y);
            return item;
        }
        skip_missed_chunk(cursor, run, index);
    }
}

const Item *item_cursor_next(ItemCursor *cursor) {
    if (cursor->walk == WALK_IN_EFFECT)
        return next_in_effect(cursor);
    const Item *item;
    while (!(item = next_in_band(cursor)) && enter_next_band(cursor))
        continue;
    return item;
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

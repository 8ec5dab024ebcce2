#include "shell/compositor/snapshot.h"

#include "engine/layout/shapes.h"
#include "platform/memory.h"

enum { SNAPSHOT_BYTES = 8 << 20 };

typedef struct {
    uint64_t hash;
    Rect place;
    bool is_kept;
} Seen;

static uint64_t mix_bytes(uint64_t hash, const void *bytes, size_t size) {
    return hash_mix(hash, slice_hash((Slice){bytes, size}));
}

/* A style and its lists name texts by number, and the same number may stand for another text now. So whatever
 * could be such a number brings its text along. One that is not costs a repaint at worst. */
static uint64_t hash_with_names(const Names *names, Slice bytes, int depth) {
    uint64_t hash = slice_hash(bytes);
    for (size_t at = 0; depth && at + sizeof(Name) <= bytes.length; at += sizeof(Name)) {
        Name name;
        memcpy(&name, bytes.data + at, sizeof name);
        if (name >= NAME_KNOWN_COUNT && name < names->entries.count)
            hash = hash_mix(hash, hash_with_names(names, names_text(names, name), depth - 1));
    }
    return hash;
}

static uint64_t hash_of_style(const Layout *layout, Map *known, StyleId id) {
    uint32_t hash = map_get(known, hash_pair(0, id));
    if (!hash) {
        Slice bytes = {(const char *)cascade_style(layout->cascade, id), sizeof(Style)};
        hash = (uint32_t)hash_with_names(&layout->tree->names, bytes, 2) | 1;
        map_put(known, hash_pair(0, id), hash);
    }
    return hash;
}

static uint64_t mix_box(uint64_t hash, const Layout *layout, Map *styles, const Box *box) {
    return mix_bytes(hash_mix(hash, hash_of_style(layout, styles, box->style)), &box->area, sizeof box->area);
}

static uint64_t hash_of_text(const Layout *layout, Map *styles, const Box *box, const Fragment *fragment) {
    uint64_t hash =
        hash_of_style(layout, styles, fragment->first_line_style ? fragment->first_line_style : box->style);
    hash = mix_bytes(hash_pair(hash, box->level), &fragment->area, sizeof fragment->area);
    hash = mix_bytes(hash_mix(hash, fragment->flags), &fragment->stretch, sizeof fragment->stretch);
    return mix_bytes(hash, box->text_start + fragment->start, fragment->length);
}

/* Controls are drawn from their attributes. */
static uint64_t hash_of_box(const Page *page, Map *styles, const Item *item) {
    const Layout *layout = &page->layout;
    const Box *box = layout_box(layout, item->box);
    const Style *style = box_style(layout, box);
    uint64_t hash = hash_pair(0, hash_of_style(layout, styles, box->style));
    if (item->kind != ITEM_CANVAS || style->background.images)
        hash =
            mix_box(hash, layout, styles, item->kind == ITEM_CANVAS ? layout_box(layout, layout->root) : box);
    if (item->kind == ITEM_EDGE)
        hash = mix_box(hash, layout, styles, layout_box(layout, box->metrics->cell.edges[item->detail].box));
    for (uint32_t i = 0;
         tree_is_element(layout->tree, box->node) && i < tree_node(layout->tree, box->node)->attribute_count;
         i++)
        hash = hash_mix(hash, slice_hash(attribute_value(&tree_attributes(layout->tree, box->node)[i])));
    hash = hash_mix(hash, tree_node(layout->tree, box->node)->attribute_count);
    PictureId picture = item->kind == ITEM_PICTURE ? box->metrics->picture.id : 0;
    if (picture && picture < ZONE_BIT)
        return hash_mix(hash, page_file_key(page_file(&page->files, picture)));
    const Frame *frame = rules_frame(layout->cascade->rules, box->node);
    return picture
               ? hash_mix(hash_mix(hash, picture), slice_hash(names_text(&layout->tree->names, frame->url)))
               : hash;
}

static uint64_t hash_of_item(const Page *page, Map *styles, const ItemCursor *cursor, const Item *item) {
    const Layout *layout = &page->layout;
    const DisplayList *list = &page->list;
    uint64_t hash = item->kind == ITEM_TEXT ? hash_of_text(layout, styles, layout_box(layout, item->box),
                                                           layout_fragment(layout, item->detail))
                                            : hash_of_box(page, styles, item);
    hash = mix_bytes(hash_mix(hash, item->kind), &cursor->clip, sizeof cursor->clip);
    hash = mix_bytes(hash, &cursor->view.offset, sizeof cursor->view.offset);
    for (EffectId id = item->effect; id; id = display_effect(list, id)->parent)
        hash = mix_box(hash, layout, styles, layout_box(layout, display_effect(list, id)->box));
    for (PlaneId id = item->plane; id; id = plane_at(&list->planes, id)->parent) {
        const Plane *plane = plane_at(&list->planes, id);
        if ((plane->is_rounded || plane->transform) && plane->box)
            hash = mix_box(hash, layout, styles, layout_box(layout, plane->box));
    }
    return hash;
}

static void list_items(Pool *items, Arena *memory, const View *view) {
    Map styles = {.arena = memory};
    ItemCursor cursor = view_items(view);
    *items = pool_carve(memory, SNAPSHOT_BYTES / 4, sizeof(Seen), "");
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        Seen *seen = item->kind < ITEM_LINK ? POOL_ADD(items, Seen) : NULL;
        if (seen)
            *seen = (Seen){hash_of_item(view->page, &styles, &cursor, item), cursor.clip, false};
    }
}

static uint32_t version_of(const PageFile *file) {
    return (uint32_t)hash_pair(0, file->version) | 1;
}

void snapshot_take(Snapshot *snapshot, const View *view) {
    const PageFiles *files = &view->page->files;
    *snapshot = (Snapshot){.places.arena = &snapshot->memory, .versions.arena = &snapshot->memory};
    snapshot->memory = arena_over(memory_reserve(SNAPSHOT_BYTES), SNAPSHOT_BYTES, "", &snapshot->ledger);
    if (!snapshot->memory.base)
        return;
    list_items(&snapshot->items, &snapshot->memory, view);
    for (uint32_t i = snapshot->items.count; i; i--)
        map_put(&snapshot->places, POOL_AT(&snapshot->items, Seen, i - 1)->hash, i);
    for (uint32_t id = 1; id <= files->records.count; id++)
        if (!page_file(files, id)->is_data)
            map_put(&snapshot->versions, slice_hash(slice_of(page_file(files, id)->content.path)),
                    version_of(page_file(files, id)));
}

/* A font or a background may look different under the same name. */
static bool has_other_files(const Snapshot *before, const PageFiles *files) {
    for (uint32_t id = 1; id <= files->records.count; id++) {
        uint32_t version =
            map_get(&before->versions, slice_hash(slice_of(page_file(files, id)->content.path)));
        if (version && version != version_of(page_file(files, id)))
            return true;
    }
    return false;
}

/* An item counts as kept only if it also keeps its order among the others that are. */
static void note_differences(Snapshot *before, const Pool *now, View *view) {
    uint32_t next = 0;
    for (uint32_t i = 0; i < now->count; i++) {
        const Seen *seen = POOL_AT(now, Seen, i);
        bool is_next = next < before->items.count && POOL_AT(&before->items, Seen, next)->hash == seen->hash;
        uint32_t after = is_next ? next + 1 : map_get(&before->places, seen->hash);
        if (after <= next) {
            view_note_motion(view, seen->place);
            continue;
        }
        POOL_AT(&before->items, Seen, after - 1)->is_kept = true;
        next = after;
    }
    for (uint32_t i = 0; i < before->items.count; i++)
        if (!POOL_AT(&before->items, Seen, i)->is_kept)
            view_note_motion(view, POOL_AT(&before->items, Seen, i)->place);
}

void snapshot_compare(Snapshot *before, View *view) {
    Pool now = {0};
    if (before->memory.base)
        list_items(&now, &before->memory, view);
    if (!before->memory.base || before->ledger.exhausted || has_other_files(before, &view->page->files))
        view_invalidate(view);
    else
        note_differences(before, &now, view);
    view->layer_key = ++view->all->engine->serial;
    snapshot_drop(before);
}

void snapshot_drop(Snapshot *snapshot) {
    memory_release(snapshot->memory.base, SNAPSHOT_BYTES);
}

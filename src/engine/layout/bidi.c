#include "engine/layout/bidi.h"

#include "base/utf8.h"

enum {
    LEFT_EMBEDDING = 0x202A,
    POP_EMBEDDING = 0x202C,
    LEFT_OVERRIDE = 0x202D,
    LEFT_ISOLATE = 0x2066,
    FIRST_STRONG_ISOLATE = 0x2068,
    POP_ISOLATE = 0x2069,
    OBJECT = 0xFFFC,
};

/* The content is walked twice in the same way: to gather its characters, and to hand out their levels. */
typedef struct {
    Layout *layout;
    Writer *characters;
    const uint8_t *levels; /* NULL on the first walk */
    size_t count;
    bool is_mixed;
} Walk;

static void put(Walk *walk, uint32_t character) {
    if (!walk->levels)
        writer_put(walk->characters, (Slice){(const char *)&character, sizeof character});
    walk->is_mixed |= unicode_needs_bidi(character);
    walk->count++;
}

static void put_opening(Walk *walk, const Style *style) {
    uint8_t kind = style->unicode_bidi;
    if (kind >= BIDI_ISOLATE)
        put(walk, kind == BIDI_PLAINTEXT ? FIRST_STRONG_ISOLATE : LEFT_ISOLATE + (uint32_t)style->is_rtl);
    if (kind == BIDI_EMBED || kind == BIDI_OVERRIDE || kind == BIDI_ISOLATE_OVERRIDE)
        put(walk, (kind == BIDI_EMBED ? LEFT_EMBEDDING : LEFT_OVERRIDE) + (uint32_t)style->is_rtl);
}

static void put_closing(Walk *walk, const Style *style) {
    uint8_t kind = style->unicode_bidi;
    if (kind == BIDI_EMBED || kind == BIDI_OVERRIDE || kind == BIDI_ISOLATE_OVERRIDE)
        put(walk, POP_EMBEDDING);
    if (kind >= BIDI_ISOLATE)
        put(walk, POP_ISOLATE);
}

/* Returns the box that takes `rest`, or `box` itself when there is no room for another. */
static Box *cut_text(Layout *layout, Box *box, Slice rest) {
    Box *tail = POOL_ADD(&layout->boxes, Box), *parent = layout_box(layout, box->parent);
    if (!tail)
        return box;
    *tail = *box;
    box_set_text(tail, rest);
    box->text_length -= (uint32_t)rest.length;
    box->flags &= (uint16_t)~BOX_BREAKS_AFTER;
    box->next = layout_box_id(layout, tail);
    if (parent->last_child == layout_box_id(layout, box))
        parent->last_child = box->next;
    return tail;
}

/* Returns the last of the boxes that the text has become. */
static Box *walk_text(Walk *walk, Box *box) {
    for (Slice rest = box_text(box); rest.length; put(walk, utf8_cut(&rest))) {
        if (!walk->levels || walk->levels[walk->count] == box->level)
            continue;
        if (rest.data != box->text_start)
            box = cut_text(walk->layout, box, rest);
        box->level = walk->levels[walk->count];
    }
    return box;
}

/* Recursion is as deep as the box tree. */
static void walk_content(Walk *walk, Box *parent) {
    const Style *style = box_style(walk->layout, parent);
    bool has_controls = parent->kind == BOX_INLINE || style->unicode_bidi == BIDI_OVERRIDE ||
                        style->unicode_bidi >= BIDI_ISOLATE_OVERRIDE;
    if (has_controls)
        put_opening(walk, style);
    FOR_EACH_CHILD(walk->layout, child, parent) {
        if (child->flags & BOX_OUTSIDE)
            continue;
        if (child->kind == BOX_TEXT) {
            child = walk_text(walk, child);
        } else if (child->kind == BOX_INLINE) {
            walk_content(walk, child);
        } else {
            child->level = walk->levels ? walk->levels[walk->count] : 0;
            bool ends_paragraph = child->kind == BOX_LINE_BREAK || box_is_flow_block(child);
            put(walk, ends_paragraph ? '\n' : OBJECT);
            if (ends_paragraph && has_controls)
                put_opening(walk, style);
        }
    }
    if (has_controls)
        put_closing(walk, style);
}

static void resolve_container(Layout *layout, Box *container) {
    size_t mark = layout->scratch->used;
    const uint32_t *characters = ARENA_EXTEND(layout->scratch, uint32_t, 0);
    Writer writer = writer_in(layout->scratch);
    Walk walk = {layout, &writer, NULL, 0, box_style(layout, container)->is_rtl};
    walk_content(&walk, container);
    uint8_t *levels = NULL;
    if (walk.is_mixed && writer_keep(&writer, layout->scratch).length && !writer.overflowed)
        levels = ARENA_TAKE(layout->scratch, uint8_t, walk.count);
    if (levels) {
        layout->measurer->bidi_levels(layout->measurer->text_context, characters, walk.count,
                                      box_style(layout, container)->is_rtl, levels);
        walk_content(&(Walk){layout, NULL, levels, 0, true}, container);
    }
    arena_rewind(layout->scratch, mark);
}

void bidi_resolve(Layout *layout) {
    for (BoxId id = 1; id < layout->boxes.count; id++)
        if (box_holds_lines(layout_box(layout, id)))
            resolve_container(layout, layout_box(layout, id));
}

typedef struct {
    uint32_t item;
    uint8_t level;
} Place;

/* An inline box's edges take the lowest level inside it, which keeps the box in one piece. */
static void find_levels(const LineItem *items, Place *places, uint32_t count, uint8_t base) {
    for (uint32_t i = 0; i < count; i++) {
        PieceKind kind = items[i].piece.kind;
        places[i] =
            (Place){i, kind == PIECE_OPEN || kind == PIECE_CLOSE ? UINT8_MAX : items[i].piece.box->level};
    }
    for (uint32_t i = count; --i;)
        if (places[i].level < places[items[i].parent].level)
            places[items[i].parent].level = places[i].level;
    places[0].level = base;
    for (uint32_t i = 1; i < count; i++)
        if (places[i].level == UINT8_MAX)
            places[i].level = places[items[i].piece.kind == PIECE_CLOSE ? items[i].parent : i - 1].level;
}

/* UAX 9, rule L2. */
static void reverse_runs(Place *places, uint32_t count) {
    int highest = 0;
    for (uint32_t i = 1; i < count; i++)
        highest = int_max(highest, places[i].level);
    for (int level = highest; level > 0; level--) {
        for (uint32_t start = 1, end; start < count; start = end + 1) {
            for (end = start; end < count && places[end].level >= level;)
                end++;
            for (uint32_t left = start, right = end - 1; left < right; left++, right--) {
                Place swapped = places[left];
                places[left] = places[right];
                places[right] = swapped;
            }
        }
    }
}

void bidi_reorder(Layout *layout, LineItem *items, uint32_t count) {
    size_t mark = layout->scratch->used;
    Place *places = ARENA_TAKE(layout->scratch, Place, count);
    if (!places)
        return;
    find_levels(items, places, count, box_style(layout, items->piece.box)->is_rtl);
    /* A box's left edge stays on the left when its content runs against its own direction. */
    for (uint32_t i = 1; i < count; i++) {
        LineItem *close = &items[i], *open = &items[close->parent];
        if (close->piece.kind != PIECE_CLOSE ||
            places[i].level % 2 == box_style(layout, close->piece.box)->is_rtl)
            continue;
        close->end_x = close->x + open->piece.width;
        open->end_x = open->x + close->piece.width;
    }
    reverse_runs(places, count);
    double x = items->x;
    for (uint32_t i = 1; i < count; i++) {
        LineItem *item = &items[places[i].item];
        double width = item->end_x - item->x;
        item->x = x;
        item->end_x = x += width;
    }
    arena_rewind(layout->scratch, mark);
}

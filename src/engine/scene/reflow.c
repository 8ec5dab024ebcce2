/* The paragraph is laid out by itself twice. With its old words, that must give the lines that it has on the
 * page, which proves that nothing around it has a say in them. With the new ones, only widths may differ. */
#include "engine/scene/reflow.h"

#include "base/utf8.h"
#include "engine/layout/floats.h"
#include "engine/layout/flow.h"
#include "engine/layout/inline.h"
#include "engine/layout/sizing.h"

enum { MOST_BOXES = 64 };

/* A block that holds only text and inlines. Those are the boxes that follow it in the pool. */
typedef struct {
    Layout *layout;
    Box *block;
    size_t count;
    Area content;
    FragmentId first[MOST_BOXES], last[MOST_BOXES]; /* of each of them, on the page */
} Paragraph;

static Box *box_in(const Paragraph *paragraph, size_t index) {
    return paragraph->block + 1 + index;
}

/* The only one in that element with these words, or NULL. */
static Box *find_text(const Layout *layout, NodeId element, Slice words) {
    Box *found = NULL, *boxes = POOL_AT(&layout->boxes, Box, 0);
    for (Box *box = boxes + 1; box < boxes + layout->boxes.count; box++) {
        if (box->node != element || box->kind != BOX_TEXT || !slice_has_same_words(box_text(box), words))
            continue;
        if (found)
            return NULL;
        found = box;
    }
    return found;
}

static bool is_beside_float(const Layout *layout, Area area) {
    const Box *boxes = POOL_AT(&layout->boxes, Box, 0);
    for (const Box *box = boxes + 1; box < boxes + layout->boxes.count; box++)
        if (box->flags & BOX_FLOATS && box->area.y - box->metrics->margin[SIDE_TOP] < area.y + area.height &&
            box->area.y + box->area.height + box->metrics->margin[SIDE_BOTTOM] > area.y)
            return true;
    return false;
}

static bool open_paragraph(Paragraph *paragraph, Layout *layout, const Box *text) {
    Box *block = layout_box(layout, text->parent);
    while (!box_has_metrics(block))
        block = layout_box(layout, block->parent);
    *paragraph = (Paragraph){layout, block, .content = box_content_area(block)};
    paragraph->content.y = length_add(paragraph->content.y, block->metrics->content_shift);
    for (const Box *box = block; (box = box_following(layout, box, block)); paragraph->count++) {
        if (paragraph->count == MOST_BOXES || box != box_in(paragraph, paragraph->count) ||
            box_has_metrics(box) || box->level)
            return false;
        paragraph->first[paragraph->count] = box->first_fragment;
        paragraph->last[paragraph->count] = box->last_fragment;
    }
    const Style *style = box_style(layout, block);
    return box_holds_lines(block) && !(block->flags & BOX_HAS_ITEMS) && style->line_clamp <= 0 &&
           !style_has_columns(style) && !layout->has_turns && !is_beside_float(layout, block->area);
}

/* Gives its boxes new fragments, at the end of the pool. Returns the height of the lines. */
static Length try_lines(const Paragraph *paragraph) {
    Layout *layout = paragraph->layout;
    Area content = paragraph->content;
    Flow flow = {.layout = layout,
                 .floats = floats_begin(&layout->floats),
                 .y = content.y,
                 .floor = -LENGTH_MAX,
                 .first_waiting = layout->waiting.count,
                 .first_baseline = NO_BASELINE,
                 .last_baseline = NO_BASELINE};
    for (size_t i = 0; i < paragraph->count; i++)
        box_in(paragraph, i)->first_fragment = box_in(paragraph, i)->last_fragment = 0;
    inline_layout(&flow, paragraph->block, box_in(paragraph, 0),
                  (Space){content.x, content.width, INDEFINITE}, true);
    floats_end(&flow.floats);
    return flow.y - content.y;
}

static bool is_within(Area area, Area content) {
    return area.x >= content.x && area.x + area.width <= content.x + content.width;
}

/* Whether the new fragments are on the same lines as those on the page and, if `is_exact`, in the same
 * places. */
static bool has_same_lines(const Paragraph *paragraph, bool is_exact) {
    const Layout *layout = paragraph->layout;
    for (size_t i = 0; i < paragraph->count; i++) {
        const Fragment *old = layout_fragment(layout, paragraph->first[i]);
        FOR_EACH_FRAGMENT(layout, fragment, box_in(paragraph, i)) {
            Area area = fragment->area;
            if (!old || old->area.y != area.y || old->area.height != area.height || old->first_line_style ||
                !is_within(area, paragraph->content) || !old->area.width != !area.width ||
                (is_exact && (old->area.x != area.x || old->area.width != area.width)))
                return false;
            old = layout_fragment(layout, old->next);
        }
        if (old)
            return false;
    }
    return true;
}

static bool has_same_ends(Slice a, Slice b) {
    return ascii_is_space(a.data[0]) == ascii_is_space(b.data[0]) &&
           ascii_is_space(slice_end(a)[-1]) == ascii_is_space(slice_end(b)[-1]);
}

/* Only words that the box builder would leave as they are, but for the spaces between them. */
static bool set_words(Layout *layout, Box *box, Slice before, Slice words) {
    const Style *style = box_style(layout, box);
    if (style_keeps_line_ends(style) || style_keeps_spaces(style) || style->text_transform ||
        slice_is_blank(words) || !has_same_ends(before, words))
        return false;
    for (Slice rest = words; rest.length;) {
        uint32_t character = utf8_cut(&rest);
        if (character >= 0x80 && (unicode_needs_bidi(character) || unicode_is_thai(character)))
            return false;
    }
    Slice old = box_text(box);
    Writer out = writer_in(&layout->text);
    for (Slice word; (word = slice_cut_word(&words)).length; writer_put(&out, word))
        writer_put_string(&out, out.length || old.data[0] == ' ' ? " " : "");
    writer_put_string(&out, slice_end(old)[-1] == ' ' ? " " : "");
    box_set_text(box, writer_keep(&out, &layout->text));
    return !out.overflowed;
}

/* A box around it may be as wide as its content asks. */
static bool asks_same_widths(const Paragraph *paragraph) {
    Box *block = paragraph->block;
    Metrics before = *block->metrics;
    if (!(block->flags & BOX_MEASURED))
        return true;
    block->flags &= (uint16_t)~BOX_MEASURED;
    sizing_content_widths(paragraph->layout, block);
    return before.min_content == block->metrics->min_content &&
           before.max_content == block->metrics->max_content;
}

/* Whatever an item adds around its fragment, it adds around the new one. */
static void move_item(const Paragraph *paragraph, Item *item, size_t index) {
    const Layout *layout = paragraph->layout;
    FragmentId id = paragraph->first[index];
    FOR_EACH_FRAGMENT(layout, fragment, box_in(paragraph, index)) {
        Rect old = area_snapped(layout_fragment(layout, id)->area), now = area_snapped(fragment->area);
        if (item->kind == ITEM_LINK ? rect_equal(item->bounds, old) : item->detail == id) {
            item->bounds.x += now.x - old.x;
            item->bounds.width += now.width - old.width;
            return;
        }
        id = layout_fragment(layout, id)->next;
    }
}

static void move_items(const Paragraph *paragraph, DisplayList *list) {
    BoxId first = layout_box_id(paragraph->layout, box_in(paragraph, 0));
    Item *items = POOL_AT(&list->items, Item, 0);
    for (uint32_t i = 0; i < list->items.count; i++) {
        if (items[i].box - first >= paragraph->count)
            continue;
        move_item(paragraph, &items[i], items[i].box - first);
        if (list->chunks && i / ITEMS_IN_A_CHUNK < list->items.count / ITEMS_IN_A_CHUNK)
            list->chunks[i / ITEMS_IN_A_CHUNK] =
                rect_union(list->chunks[i / ITEMS_IN_A_CHUNK], items[i].bounds);
    }
}

/* The records on the page take the new ones' values, so that the items still name them. */
static void keep_fragments(const Paragraph *paragraph) {
    const Layout *layout = paragraph->layout;
    for (size_t i = 0; i < paragraph->count; i++) {
        Box *box = box_in(paragraph, i);
        Fragment *old = layout_fragment(layout, paragraph->first[i]);
        box->area = (Area){0};
        FOR_EACH_FRAGMENT(layout, fragment, box) {
            FragmentId next = old->next;
            *old = *fragment;
            old->next = next;
            box->area = area_union(box->area, old->area);
            old = layout_fragment(layout, next);
        }
        box->first_fragment = paragraph->first[i];
        box->last_fragment = paragraph->last[i];
    }
}

bool reflow_text(Layout *layout, DisplayList *list, NodeId node, Slice before) {
    const Node *own = tree_node(layout->tree, node);
    Box *text =
        layout->tree->is_html && !slice_is_blank(before) ? find_text(layout, own->parent, before) : NULL;
    Paragraph paragraph;
    if (!text || !open_paragraph(&paragraph, layout, text))
        return false;
    uint32_t fragment_count = layout->fragments.count;
    Length height = try_lines(&paragraph);
    if (!has_same_lines(&paragraph, true) || !set_words(layout, text, before, node_text(own)) ||
        try_lines(&paragraph) != height || !has_same_lines(&paragraph, false) ||
        !asks_same_widths(&paragraph) || layout->fragments.ledger->exhausted ||
        layout->measurer->is_lacking(layout->measurer->owner))
        return false;
    move_items(&paragraph, list);
    keep_fragments(&paragraph);
    pool_truncate(&layout->fragments, fragment_count);
    return true;
}

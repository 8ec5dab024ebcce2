/* Adding boxes to the tree, with the anonymous table parts of CSS 2.1, 17.2.1. */
#include "engine/layout/boxes/box_builder.h"

#include "base/sort.h"
#include "engine/layout/turning.h"

BoxKind box_kind_for(const Style *style) {
    switch (style->display) {
    case DISPLAY_INLINE:
    case DISPLAY_CONTENTS: return BOX_INLINE;
    case DISPLAY_TABLE:
    case DISPLAY_INLINE_TABLE: return BOX_TABLE;
    case DISPLAY_ROW_GROUP:
    case DISPLAY_HEADER_GROUP:
    case DISPLAY_FOOTER_GROUP: return BOX_ROW_GROUP;
    case DISPLAY_ROW: return BOX_ROW;
    case DISPLAY_CELL: return BOX_CELL;
    case DISPLAY_COLUMN_GROUP: return BOX_COLUMN_GROUP;
    case DISPLAY_COLUMN: return BOX_COLUMN;
    case DISPLAY_CAPTION: return BOX_CAPTION;
    default: return BOX_BLOCK;
    }
}

static uint16_t flags_for(BoxKind kind, const Style *style) {
    if (kind == BOX_TEXT)
        return BOX_INLINE_LEVEL | BOX_ANONYMOUS;
    if (kind == BOX_BULLET)
        return BOX_INLINE_LEVEL | BOX_ANONYMOUS | BOX_IS_ROOT;
    if (kind < BOX_BLOCK)
        return BOX_INLINE_LEVEL;
    if (kind >= BOX_COLUMN_GROUP && kind <= BOX_ROW)
        return 0;
    unsigned flags = style_clips(style) ? BOX_CLIPS : 0;
    if (kind == BOX_BLOCK && style_has_items(style))
        flags |= BOX_HAS_ITEMS;
    if (style_is_out_of_flow_positioned(style))
        flags |= BOX_ABSOLUTE;
    else if (style->floating)
        flags |= BOX_FLOATS;
    else if (style->was_inline)
        flags |= BOX_INLINE_LEVEL;
    if (flags || kind != BOX_BLOCK || style->widget ||
        style->containment & (CONTAIN_WIDTH | CONTAIN_LAYOUT) || style->align_content > PLACE_NORMAL ||
        style->natural_width.fixed || style->min_height.kind >= DIMENSION_MIN_CONTENT ||
        style->max_height.kind >= DIMENSION_MIN_CONTENT || style_has_columns(style) ||
        (style->display != DISPLAY_BLOCK && style->display != DISPLAY_LIST_ITEM))
        flags |= BOX_IS_ROOT;
    return (uint16_t)flags;
}

static Box *append(BoxBuilder *builder, Box *parent, BoxKind kind, NodeId node, StyleId style) {
    Layout *layout = builder->layout;
    size_t bytes = kind == BOX_BLOCK ? offsetof(Metrics, legend) + sizeof(BoxId) : sizeof(Metrics);
    Metrics *metrics = kind >= BOX_BLOCK ? arena_take(&layout->metrics, 1, bytes) : NULL;
    Box *box = metrics || kind < BOX_BLOCK ? POOL_ADD(&layout->boxes, Box) : NULL;
    if (!box) {
        builder->stopped = true;
        return NULL;
    }
    BoxId id = layout_box_id(layout, box);
    *box = (Box){.node = node,
                 .style = style,
                 .kind = (uint8_t)kind,
                 .flags = flags_for(kind, cascade_style(layout->cascade, style)),
                 .metrics = metrics};
    const Style *own = cascade_style(layout->cascade, style);
    layout->has_bidi |= own->is_rtl;
    layout->has_outlines |= own->outline_width > 0;
    if (own->is_stacking_context | own->container_type | own->animation_names | own->transition.durations) {
        layout->has_timings |= own->animation_names || own->transition.durations;
        layout->has_transforms |= style_is_transformed(own);
        layout->has_blending |= own->blend_mode;
        layout->has_containers |= own->container_type;
    }
    if (!parent) {
        layout->root = id;
        return box;
    }
    box->parent = layout_box_id(layout, parent);
    box->link = parent->link;
    if (parent->flags & BOX_HAS_ITEMS)
        box->flags = (uint16_t)((box->flags | BOX_IS_ROOT) & ~(BOX_INLINE_LEVEL | BOX_FLOATS));
    *(parent->last_child ? &layout_box(layout, parent->last_child)->next : &parent->first_child) = id;
    parent->last_child = id;
    return box;
}

/* The anonymous box that must come between the two, or BOX_TEXT for none. */
static BoxKind wrapper_between(const Box *box, BoxKind child) {
    BoxKind parent = (BoxKind)box->kind;
    if (box->flags & BOX_HAS_ITEMS && (child < BOX_BLOCK || child == BOX_BULLET))
        return BOX_BLOCK;
    if (parent == BOX_TABLE)
        return child >= BOX_CAPTION && child <= BOX_ROW_GROUP ? BOX_TEXT : BOX_ROW_GROUP;
    if (parent == BOX_ROW_GROUP)
        return child == BOX_ROW ? BOX_TEXT : BOX_ROW;
    if (parent == BOX_ROW)
        return child == BOX_CELL ? BOX_TEXT : BOX_CELL;
    return child > BOX_TABLE && parent != BOX_COLUMN_GROUP ? BOX_TABLE : BOX_TEXT;
}

/* A caption that leaves its table passes through a group of columns. */
static bool may_hold(const Layout *layout, const Box *parent, BoxKind child) {
    if (parent->kind == BOX_COLUMN_GROUP)
        return child == BOX_COLUMN || box_style(layout, parent)->legend;
    return parent->kind != BOX_COLUMN;
}

Box *box_add(BoxBuilder *builder, Box *parent, BoxKind kind, NodeId node, StyleId style) {
    static const char *const displays[] = {[BOX_BLOCK] = "display:block",
                                           [BOX_TABLE] = "display:table",
                                           [BOX_ROW_GROUP] = "display:table-row-group",
                                           [BOX_ROW] = "display:table-row",
                                           [BOX_CELL] = "display:table-cell"};
    Layout *layout = builder->layout;
    if (parent && !may_hold(layout, parent, kind))
        return NULL;
    bool starts_row = kind == BOX_CELL && cascade_style(layout->cascade, style)->flow_break == BREAK_BEFORE;
    for (BoxKind wrapper; parent && (wrapper = wrapper_between(parent, kind));) {
        Box *last = layout_box(layout, parent->last_child);
        if (!last || last->kind != wrapper || !(last->flags & BOX_IS_WRAPPER) ||
            (starts_row && wrapper == BOX_ROW)) {
            Slice display = slice_of(parent->kind == BOX_INLINE ? "display:inline-table" : displays[wrapper]);
            last = append(builder, parent, wrapper, parent->node,
                          cascade_anonymous(layout->cascade, parent->style, display));
            if (!last)
                return NULL;
            last->flags |= BOX_ANONYMOUS | BOX_IS_WRAPPER;
        }
        parent = last;
    }
    return append(builder, parent, kind, node, style);
}

Box *box_add_anonymous(BoxBuilder *builder, Box *parent, BoxKind kind, Slice declarations) {
    Box *box = box_add(builder, parent, kind, parent->node,
                       cascade_anonymous(builder->layout->cascade, parent->style, declarations));
    if (box)
        box->flags |= BOX_ANONYMOUS;
    return box;
}

Box *box_turn_content(BoxBuilder *builder, Box *box) {
    Layout *layout = builder->layout;
    unsigned own = box_style(layout, box)->writing_mode, around = turning_mode_around(layout, box);
    if (own == around || (!box_holds_lines(box) && box->kind != BOX_TABLE))
        return box;
    Box *inner = append(builder, box, box->kind == BOX_TABLE ? BOX_TABLE : BOX_BLOCK, box->node, box->style);
    if (!inner)
        return box;
    layout->has_turns = true;
    inner->flags = (box->flags & BOX_HAS_ITEMS) | BOX_IS_ROOT | BOX_ANONYMOUS;
    inner->metrics->turn = TURN_INNER;
    box->kind = box->kind == BOX_TABLE ? BOX_BLOCK : box->kind;
    box->flags = (uint16_t)((box->flags & ~BOX_HAS_ITEMS) | BOX_IS_ROOT);
    box->metrics->turn = own && around ? TURN_MIRRORED : TURN_CROSSWISE;
    return inner;
}

Box *box_pair_for_ruby(BoxBuilder *builder, Box *ruby) {
    Layout *layout = builder->layout;
    bool is_block_ruby = box_holds_lines(ruby) && slice_is(tree_name(layout->tree, ruby->node), "ruby");
    if (ruby->kind != BOX_INLINE && !is_block_ruby)
        return ruby;
    BoxId last = ruby->last_child, *first = &ruby->first_child;
    Box *pair = box_add_anonymous(builder, ruby, BOX_BLOCK,
                                  SLICE("display:inline-block;text-align:center;text-indent:0"));
    if (!pair)
        return ruby;
    BoxId id = layout_box_id(layout, pair);
    if (builder->ruby_pair && layout_box(layout, builder->ruby_pair)->parent == pair->parent)
        first = &layout_box(layout, builder->ruby_pair)->next;
    if (*first != id) {
        pair->first_child = *first;
        pair->last_child = last;
        layout_box(layout, last)->next = 0;
        *first = id;
    }
    FOR_EACH_CHILD(layout, child, pair)
        child->parent = id;
    pair->metrics->is_ruby_pair = true;
    builder->ruby_pair = id;
    return pair;
}

/* The link that leads to `box`, and in `previous` the sibling that holds it, if any. */
static BoxId *link_to(Layout *layout, const Box *box, BoxId *previous) {
    BoxId *link = &layout_box(layout, box->parent)->first_child;
    for (*previous = 0; layout_box(layout, *link) != box; link = &layout_box(layout, *link)->next)
        *previous = *link;
    return link;
}

static void detach(Layout *layout, Box *box) {
    BoxId previous;
    *link_to(layout, box, &previous) = box->next;
    if (!box->next)
        layout_box(layout, box->parent)->last_child = previous;
    box->next = 0;
}

void box_move_before(Layout *layout, Box *box, Box *sibling) {
    BoxId previous;
    detach(layout, box);
    *link_to(layout, sibling, &previous) = layout_box_id(layout, box);
    box->parent = sibling->parent;
    box->next = layout_box_id(layout, sibling);
}

void box_order_row_groups(Layout *layout, Box *table) {
    Box *first = NULL, *header = NULL, *footer = NULL;
    FOR_EACH_CHILD(layout, child, table) {
        uint8_t display = box_style(layout, child)->display;
        if (!first && child->kind == BOX_ROW_GROUP)
            first = child;
        if (!header && child->kind == BOX_ROW_GROUP && display == DISPLAY_HEADER_GROUP)
            header = child;
        if (!footer && child->kind == BOX_ROW_GROUP && display == DISPLAY_FOOTER_GROUP)
            footer = child;
    }
    if (header && header != first)
        box_move_before(layout, header, first);
    if (!footer || !footer->next)
        return;
    detach(layout, footer);
    layout_box(layout, table->last_child)->next = layout_box_id(layout, footer);
    table->last_child = layout_box_id(layout, footer);
}

typedef struct {
    int32_t order;
    BoxId box;
} Ordered;

static int by_order(const void *a, const void *b) {
    int32_t first = ((const Ordered *)a)->order, second = ((const Ordered *)b)->order;
    return (first > second) - (first < second);
}

void box_order_items(Layout *layout, Box *container) {
    size_t mark = layout->scratch->used, count = 0;
    bool has_order = false;
    FOR_EACH_CHILD(layout, child, container) {
        has_order |= box_style(layout, child)->order != 0;
        count++;
    }
    Ordered *items = has_order ? ARENA_TAKE(layout->scratch, Ordered, count) : NULL, *next = items;
    if (!items)
        return;
    FOR_EACH_CHILD(layout, child, container)
        *next++ = (Ordered){box_is_in_flow(child) ? box_style(layout, child)->order : 0,
                            layout_box_id(layout, child)};
    sort_stable(items, count, sizeof *items, by_order, layout->scratch);
    for (size_t i = 0; i < count; i++)
        layout_box(layout, items[i].box)->next = i + 1 < count ? items[i + 1].box : 0;
    container->first_child = items[0].box;
    container->last_child = items[count - 1].box;
    arena_rewind(layout->scratch, mark);
}

LinkId box_add_link(BoxBuilder *builder, Link link) {
    Link *added = POOL_ADD(&builder->layout->links, Link);
    if (!added) {
        builder->stopped = true;
        return 0;
    }
    *added = link;
    return builder->layout->links.count - 1;
}

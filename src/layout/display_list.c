/* Boxes into items, in the painting order of CSS 2.1, appendix E. */
#include "layout/display_list.h"

#include "base/sort.h"
#include "layout/hit_test.h"
#include "layout/placement.h"
#include "layout/table.h"

typedef struct {
    DisplayList *list;
    const Layout *layout;
    Rect clip;
    bool is_fixed;
} Emitter;

typedef enum { PHASE_BLOCKS, PHASE_FLOATS, PHASE_CONTENT } Phase;

typedef struct {
    BoxId box;
    int32_t z_index;
} Layer;

static const Rect everywhere = {-2 * LIMIT_PAGE_PIXELS, -2 * LIMIT_PAGE_PIXELS, 6 * LIMIT_PAGE_PIXELS,
                                6 * LIMIT_PAGE_PIXELS};

static void reach(const Emitter *emitter, Rect rect) {
    Size *size = &emitter->list->size;
    rect = rect_intersection(rect, emitter->clip);
    if (!emitter->is_fixed)
        *size = (Size){int_max(size->width, rect_right(rect)), int_max(size->height, rect_bottom(rect))};
}

static void emit(const Emitter *emitter, ItemKind kind, const Box *box, uint32_t detail, Rect bounds) {
    const Style *style = box_style(emitter->layout, box);
    bounds = rect_intersection(bounds, emitter->clip);
    Item *item = rect_is_empty(bounds) || (style->visibility && kind != ITEM_CANVAS)
                     ? NULL
                     : POOL_ADD(&emitter->list->items, Item);
    if (!item)
        return;
    bool has_fixed_picture = kind <= ITEM_BACKDROP && style->background_image.url && style->background_fixed;
    *item = (Item){bounds, layout_box_id(emitter->layout, box), detail, (uint8_t)kind,
                   emitter->is_fixed   ? ANCHOR_SCREEN
                   : has_fixed_picture ? ANCHOR_PICTURE
                                       : ANCHOR_PAGE};
}

static bool has_background(const Style *style) {
    return style->background_color || style->background_image.url;
}

/* A box in a link gets an item even if it is bare, since pressing may give it a background. */
static bool is_decorated(const Box *box, const Style *style) {
    const Length *width = style->border_width;
    return box->link || has_background(style) || width[SIDE_TOP] || width[SIDE_RIGHT] || width[SIDE_BOTTOM] ||
           width[SIDE_LEFT];
}

/* Text in an inline link lies inside that link's own fragments. */
static void emit_link(const Emitter *emitter, const Box *box, Area area) {
    if (box->link && (box_has_metrics(box) ||
                      layout_link(emitter->layout, box->link)->box == layout_box_id(emitter->layout, box)))
        emit(emitter, ITEM_LINK, box, box->link, area_snapped(area));
}

static void emit_backdrops(const Emitter *emitter, const Box *cell) {
    const Layout *layout = emitter->layout;
    const Box *row = layout_box(layout, cell->parent), *group = layout_box(layout, row->parent),
              *table = layout_box(layout, group->parent), *column = NULL;
    while ((column = table_next_column(layout, table, column)) &&
           column->metrics->cell.column + column->metrics->cell.columns <= cell->metrics->cell.column)
        continue;
    const Box *behind[] = {column && column->parent != group->parent ? layout_box(layout, column->parent)
                                                                     : NULL,
                           column, group, row};
    for (size_t i = 0; i < COUNT_OF(behind); i++)
        if (behind[i] && has_background(box_style(layout, behind[i])))
            emit(emitter, ITEM_BACKDROP, behind[i], 0, area_snapped(cell->area));
}

static void emit_decoration(const Emitter *emitter, const Box *box) {
    const Style *style = box_style(emitter->layout, box);
    reach(emitter, area_snapped(box->area));
    if (box->kind == BOX_BULLET || (box->kind >= BOX_COLUMN_GROUP && box->kind <= BOX_ROW))
        return;
    if (box->kind == BOX_CELL && style->hides_empty_cells && !box->first_child && !style->border_collapse)
        return;
    if (box->kind == BOX_CELL)
        emit_backdrops(emitter, box);
    if (is_decorated(box, style))
        emit(emitter, ITEM_BOX, box, 0, area_snapped(box_decorated_area(box)));
    emit_link(emitter, box, box->area);
}

Rect item_edge_rect(const Layout *layout, const Box *cell, Side side) {
    const Length *half = cell->metrics->border;
    BorderSource edge = cell->metrics->cell.edges[side];
    Length width = edge.style ? cascade_style(layout->cascade, edge.style)->border_width[edge.side] : 0;
    Area area = area_inset(cell->area, (const Length[SIDE_COUNT]){-half[SIDE_TOP], -half[SIDE_RIGHT],
                                                                  -half[SIDE_BOTTOM], -half[SIDE_LEFT]});
    if (side == SIDE_BOTTOM)
        area.y = length_add(area.y, area.height - width);
    if (side == SIDE_RIGHT)
        area.x = length_add(area.x, area.width - width);
    *(side % 2 ? &area.width : &area.height) = width;
    return area_snapped(area);
}

static void emit_collapsed_borders(const Emitter *emitter, const Box *table) {
    static const Side order[] = {SIDE_LEFT, SIDE_RIGHT, SIDE_TOP, SIDE_BOTTOM};
    FOR_EACH_ROW(emitter->layout, row, table)
        FOR_EACH_CHILD(emitter->layout, cell, row)
            for (size_t i = 0; i < COUNT_OF(order); i++)
                emit(emitter, ITEM_EDGE, cell, order[i], item_edge_rect(emitter->layout, cell, order[i]));
}

static void emit_fragments(const Emitter *emitter, const Box *box) {
    const Layout *layout = emitter->layout;
    for (FragmentId id = box->first_fragment; id; id = layout_fragment(layout, id)->next) {
        const Fragment *fragment = layout_fragment(layout, id);
        const Style *style = fragment_style(layout, box, fragment);
        Rect rect = area_snapped(fragment->area);
        reach(emitter, rect);
        /* Glyphs may lean and reach past their advance and their font's ascent. */
        if (box->kind == BOX_TEXT)
            emit(emitter, ITEM_TEXT, box, id, rect_grown(rect, 2 + (int)style->font_size.pixels / 3));
        else if (is_decorated(box, style))
            emit(emitter, ITEM_BOX, box, id, rect);
        if (box->kind == BOX_INLINE)
            emit_link(emitter, box, fragment->area);
    }
}

static void emit_own_content(const Emitter *emitter, const Box *box) {
    const Layout *layout = emitter->layout;
    emit_fragments(emitter, box);
    if (box->kind == BOX_BULLET)
        emit(emitter, ITEM_BULLET, box, 0, rect_grown(area_snapped(box->area), 1));
    if (box->kind != BOX_PICTURE)
        return;
    Rect picture = area_snapped(box_content_area(box));
    if (box->metrics->picture.id)
        emit(emitter, ITEM_PICTURE, box, 0, picture);
    /* The list runs from the last hotspot to the first, which is on top. */
    for (LinkId id = box->metrics->picture.first_hotspot; id; id = layout_link(layout, id)->next_hotspot)
        emit(emitter, ITEM_LINK, box, id,
             rect_intersection(picture, hotspot_bounds(layout, layout_link(layout, id))));
}

static Emitter inside(const Emitter *emitter, const Box *box) {
    Emitter inner = *emitter;
    if (box->flags & BOX_CLIPS)
        inner.clip = rect_intersection(inner.clip, area_snapped(box_padding_area(box)));
    return inner;
}

static int by_fragment(const void *a, const void *b) {
    return (int)((const Item *)a)->detail - (int)((const Item *)b)->detail;
}

/* An inline box's padding may overlap the line before, and then the lines must be painted in turn.
 * Fragments were made in just that order. */
static void order_by_line(const Emitter *emitter, const Box *box, uint32_t first) {
    const Style *style = box_style(emitter->layout, box);
    Pool *items = &emitter->list->items;
    if (box->first_fragment == box->last_fragment ||
        (!style->padding[SIDE_TOP].fixed && !style->border_width[SIDE_TOP]))
        return;
    for (uint32_t i = first; i < items->count; i++)
        if (POOL_AT(items, Item, i)->kind == ITEM_LINK || !POOL_AT(items, Item, i)->detail)
            return;
    sort_stable(POOL_AT(items, Item, first), items->count - first, sizeof(Item), by_fragment,
                emitter->layout->scratch);
}

static void emit_whole(const Emitter *emitter, const Box *box, const Layer *layers_below, size_t count_below);

/* Recursion is as deep as the box tree. */
static void emit_phase(const Emitter *outer, const Box *box, Phase phase) {
    const Layout *layout = outer->layout;
    Emitter emitter = inside(outer, box);
    uint32_t first_item = emitter.list->items.count;
    if (phase == PHASE_CONTENT)
        emit_own_content(&emitter, box);
    FOR_EACH_CHILD(layout, child, box) {
        if (child->kind == BOX_TEXT) {
            if (phase == PHASE_CONTENT)
                emit_fragments(&emitter, child);
        } else if (box_is_positioned(layout, child)) {
            continue;
        } else if (child->flags & BOX_FLOATS || (child->flags & BOX_INLINE_LEVEL && box_has_metrics(child))) {
            if (phase == (child->flags & BOX_FLOATS ? PHASE_FLOATS : PHASE_CONTENT))
                emit_whole(&emitter, child, NULL, 0);
        } else {
            if (phase == PHASE_BLOCKS && box_has_metrics(child))
                emit_decoration(&emitter, child);
            emit_phase(&emitter, child, phase);
        }
    }
    if (phase == PHASE_CONTENT && box->kind == BOX_INLINE)
        order_by_line(&emitter, box, first_item);
    if (phase == PHASE_BLOCKS && box->kind == BOX_TABLE && table_collapses(layout, box))
        emit_collapsed_borders(outer, box);
}

static bool is_stacking_context(const Style *style) {
    return style->z_index != Z_INDEX_AUTO || style->position == POSITION_FIXED ||
           style->position == POSITION_STICKY;
}

static size_t gather_layers(const Layout *layout, const Box *box) {
    size_t count = 0;
    FOR_EACH_CHILD(layout, child, box) {
        bool is_layer = box_is_positioned(layout, child);
        const Style *style = box_style(layout, child);
        Layer *layer = is_layer ? ARENA_TAKE(layout->scratch, Layer, 1) : NULL;
        if (layer)
            *layer =
                (Layer){layout_box_id(layout, child), style->z_index == Z_INDEX_AUTO ? 0 : style->z_index};
        count += layer != NULL;
        if (child->first_child && (!is_layer || !is_stacking_context(style)))
            count += gather_layers(layout, child);
    }
    return count;
}

static int by_z_index(const void *a, const void *b) {
    int32_t first = ((const Layer *)a)->z_index, second = ((const Layer *)b)->z_index;
    return (first > second) - (first < second);
}

static void emit_stacking_context(const Emitter *emitter, const Box *box);

/* A positioned box is clipped by its containing blocks, which need not be all its ancestors. */
static void emit_layer(const Emitter *outer, const Layer *layer) {
    const Layout *layout = outer->layout;
    const Box *box = layout_box(layout, layer->box);
    Emitter emitter = {outer->list, layout, everywhere, false};
    for (const Box *step = box; step;) {
        emitter.is_fixed |=
            box_is_positioned(layout, step) && box_style(layout, step)->position == POSITION_FIXED;
        step = step->flags & BOX_ABSOLUTE ? placement_container_of(layout, step)
                                          : layout_box(layout, step->parent);
        if (step)
            emitter = inside(&emitter, step);
    }
    if (is_stacking_context(box_style(layout, box)))
        emit_stacking_context(&emitter, box);
    else
        emit_whole(&emitter, box, NULL, 0);
}

static void emit_whole(const Emitter *emitter, const Box *box, const Layer *layers_below,
                       size_t count_below) {
    if (box_has_metrics(box))
        emit_decoration(emitter, box);
    for (size_t i = 0; i < count_below; i++)
        emit_layer(emitter, &layers_below[i]);
    for (int phase = PHASE_BLOCKS; phase <= PHASE_CONTENT; phase++)
        emit_phase(emitter, box, (Phase)phase);
}

static void emit_stacking_context(const Emitter *emitter, const Box *box) {
    Arena *scratch = emitter->layout->scratch;
    size_t mark = scratch->used;
    Layer *layers = ARENA_TAKE(scratch, Layer, 0);
    size_t count = gather_layers(emitter->layout, box), below = 0;
    sort_stable(layers, count, sizeof *layers, by_z_index, scratch);
    while (below < count && layers[below].z_index < 0)
        below++;
    emit_whole(emitter, box, layers, below);
    for (size_t i = below; i < count; i++)
        emit_layer(emitter, &layers[i]);
    arena_rewind(scratch, mark);
}

void display_list_build(DisplayList *list, const Layout *layout, Arena memory) {
    *list = (DisplayList){.layout = layout, .size = layout->viewport};
    list->items = pool_carve(&memory, arena_share(&memory, 80), sizeof(Item), "the display list");
    const Box *root = layout_box(layout, layout->root);
    if (root) {
        Emitter emitter = {list, layout, everywhere, false};
        const Box *canvas = root;
        FOR_EACH_CHILD(layout, child, root)
            if (child->flags & BOX_GIVES_CANVAS)
                canvas = child;
        if (canvas->flags & BOX_GIVES_CANVAS)
            emit(&emitter, ITEM_CANVAS, canvas, 0, everywhere);
        emit_stacking_context(&emitter, root);
        reach(&emitter,
              (Rect){0, 0, 1,
                     length_round(length_add(
                         root->area.y, length_add(root->area.height, root->metrics->margin[SIDE_BOTTOM])))});
    }
    display_list_index(list, &memory);
}

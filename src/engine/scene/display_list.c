/* Boxes into items, in the painting order of CSS 2.1, appendix E. */
#include "engine/scene/display_list.h"

#include "base/sort.h"
#include "engine/layout/contexts/table.h"
#include "engine/layout/shapes.h"
#include "engine/layout/transform.h"
#include "engine/scene/filter_reach.h"
#include "engine/scene/hit_test.h"

#include <math.h>

typedef struct {
    DisplayList *list;
    const Layout *layout;
    PlaneId plane;
    EffectId effect;
} Emitter;

typedef enum { PHASE_BLOCKS, PHASE_FLOATS, PHASE_CONTENT, PHASE_OUTLINES } Phase;

typedef struct {
    BoxId box;
    int32_t z_index;
    int64_t depth; /* in tenths of a pixel */
} Layer;

static void reach(const Emitter *emitter, Rect rect) {
    plane_reach(&emitter->list->planes, emitter->plane, rect);
}

static bool has_fixed_picture(const Layout *layout, const Style *style) {
    return style->background.images &&
           slice_find_byte(names_text(&layout->tree->names, style->background.attachments),
                           ATTACHMENT_FIXED) <
               names_text(&layout->tree->names, style->background.attachments).length;
}

static void note_motion(const Emitter *emitter) {
    for (EffectId id = emitter->effect; id; id = display_effect(emitter->list, id)->parent)
        POOL_AT(&emitter->list->effects, Effect, id)->has_motion = true;
}

/* Whether it moves against the rest of its effect, by itself or when the page scrolls. */
static bool slips(const Emitter *emitter, const Item *item) {
    const Plane *plane = plane_at(&emitter->list->planes, item->plane);
    while (plane->follows_page_scroll && !plane->transform && plane->kind != PLANE_STICKY &&
           plane->kind != PLANE_FIXED)
        plane = plane_at(&emitter->list->planes, plane->parent);
    return item->has_fixed_picture || plane_at(&emitter->list->planes, item->plane)->is_in_marquee ||
           (plane->follows_page_scroll && !plane->transform);
}

bool display_is_faded_out(const DisplayList *list, EffectId id) {
    for (; id; id = display_effect(list, id)->parent) {
        const Style *style = box_style(list->layout, layout_box(list->layout, display_effect(list, id)->box));
        if (!style->opacity && !style->is_live)
            return true;
    }
    return false;
}

static void emit(const Emitter *emitter, ItemKind kind, const Box *box, uint32_t detail, Rect bounds) {
    const Style *style = box_style(emitter->layout, box);
    bool is_wanted = (!style->visibility || kind == ITEM_CANVAS) &&
                     (style->pointer_events != POINTER_NONE ||
                      (kind < ITEM_LINK && !display_is_faded_out(emitter->list, emitter->effect)));
    Item *item = is_wanted && !rect_is_empty(bounds) ? POOL_ADD(&emitter->list->items, Item) : NULL;
    if (!item)
        return;
    *item = (Item){bounds,
                   layout_box_id(emitter->layout, box),
                   detail,
                   emitter->plane,
                   emitter->effect & 0xFFFFFF,
                   kind & 127,
                   kind <= ITEM_BACKDROP && has_fixed_picture(emitter->layout, style)};
    if (emitter->effect && slips(emitter, item))
        note_motion(emitter);
    emitter->list->has_unscrolled |= item_is_unscrolled(emitter->list, item);
}

/* A box that can be pressed gets an item even if it is bare, since pressing may give it a background. */
static inline bool is_decorated(const Layout *layout, const Box *box, const Style *style) {
    const Length *width = style->border_width;
    return box->link || style_has_background(style) || width[SIDE_TOP] || width[SIDE_RIGHT] ||
           width[SIDE_BOTTOM] || width[SIDE_LEFT] || style->box_shadows || style->widget ||
           tree_node(layout->tree, box->node)->flags & NODE_REACTS;
}

static void emit_box(const Emitter *emitter, const Box *box, const Style *style, FragmentId fragment,
                     Rect rect) {
    if (style->box_shadows)
        emit(emitter, ITEM_SHADOW, box, fragment, shadow_bounds(emitter->layout, style->box_shadows, rect));

    if (is_decorated(emitter->layout, box, style))
        emit(emitter, ITEM_BOX, box, fragment, rect);
    else if ((!fragment && (style->is_layer || box->flags & BOX_CLIPS)) ||
             (emitter->layout->tree->is_scripted && !(box->flags & BOX_ANONYMOUS)))
        emit(emitter, ITEM_SURFACE, box, 0, rect);
    if (style_has_border_image(style))
        emit(emitter, ITEM_BORDER_IMAGE, box, fragment, border_image_bounds(emitter->layout, style, rect));
}

/* Text in an inline link lies inside that link's own fragments. */
static void emit_link(const Emitter *emitter, const Box *box, Area area) {
    if (box->link && (box_has_metrics(box) ||
                      layout_link(emitter->layout, box->link)->box == layout_box_id(emitter->layout, box)))
        emit(emitter, ITEM_LINK, box, box->link, area_snapped(area));
}

/* The background of the document whose root this is. */
static void emit_canvas(const Emitter *emitter, const Box *root, Rect rect) {
    const Box *canvas = root;
    FOR_EACH_CHILD(emitter->layout, child,
                   box_holds_turned(root) ? layout_box(emitter->layout, root->first_child) : root)
        if (child->flags & BOX_GIVES_CANVAS)
            canvas = child;
    if (canvas->flags & BOX_GIVES_CANVAS)
        emit(emitter, ITEM_CANVAS, canvas, 0, rect);
}

Area item_border_area(const Layout *layout, const Box *box) {
    const Box *legend = box_legend(layout, box);
    Length above = legend ? int_max(0, (legend->area.height - box->metrics->border[SIDE_TOP]) / 2) : 0;
    return area_inset(box_decorated_area(box), (const Length[SIDE_COUNT]){[SIDE_TOP] = above});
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
    bool spares_borders = table_spares_borders(layout, cell);
    for (size_t i = 0; i < COUNT_OF(behind); i++)
        if (behind[i] && (style_has_background(box_style(layout, behind[i])) ||
                          tree_node(layout->tree, behind[i]->node)->flags & NODE_REACTS))
            emit(emitter, ITEM_BACKDROP, behind[i], 0,
                 area_snapped(spares_borders ? box_padding_area(cell) : cell->area));
}

static void emit_column_parts(const Emitter *emitter, const Box *box) {
    for (FragmentId id = box->first_fragment; id; id = layout_fragment(emitter->layout, id)->next) {
        const Fragment *part = layout_fragment(emitter->layout, id);
        if (part->flags & FRAGMENT_IS_RULE)
            emit(emitter, ITEM_RULE, box, id, area_snapped(part->area));
        else if (part->flags & FRAGMENT_IS_SLICE &&
                 is_decorated(emitter->layout, box, box_style(emitter->layout, box)))
            emit(emitter, ITEM_BOX, box, id, area_snapped(part->area));
    }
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
    if (!box->last_fragment ||
        !(layout_fragment(emitter->layout, box->last_fragment)->flags & FRAGMENT_IS_SLICE))
        emit_box(emitter, box, style, 0, area_snapped(item_border_area(emitter->layout, box)));
    emit_column_parts(emitter, box);
    if (box->flags & BOX_IS_FRAME && box->first_child)
        emit_canvas(emitter, layout_box(emitter->layout, box->first_child),
                    area_snapped(box_padding_area(box)));
    emit_link(emitter, box, box->area);
}

static void emit_edge(const void *emitter, const Box *cell, Side side, Rect rect) {
    emit(emitter, ITEM_EDGE, cell, side, rect);
}

static void emit_fragments(const Emitter *emitter, const Box *box) {
    const Layout *layout = emitter->layout;
    for (FragmentId id = box->first_fragment; id; id = layout_fragment(layout, id)->next) {
        const Fragment *fragment = layout_fragment(layout, id);
        const Style *style = fragment_style(layout, box, fragment);
        Rect rect = area_snapped(fragment->area);
        if (box_has_metrics(box) && fragment->flags & (FRAGMENT_IS_SLICE | FRAGMENT_IS_RULE))
            continue;
        reach(emitter, rect);
        /* Glyphs may lean and reach past their advance and their font's ascent. */
        Rect ink =
            rect_grown(rect, 2 + (int)style->font_size.pixels / 3 + length_ceil(style->text_stroke_width) +
                                 int_max(0, -length_floor(style->letter_spacing)));
        if (style->emphasis)
            ink = rect_grown(ink, (int)style->font_size.pixels / 2);
        if (style->lines)
            ink = rect_grown(ink, text_lines_reach(style));
        if (box->kind == BOX_TEXT)
            emit(emitter, ITEM_TEXT, box, id,
                 style->text_shadows ? rect_union(ink, shadow_bounds(layout, style->text_shadows, ink))
                                     : ink);
        else
            emit_box(emitter, box, style, id, rect);
        if (box->kind == BOX_INLINE)
            emit_link(emitter, box, fragment->area);
    }
}

static void emit_recording(const Emitter *emitter, const Box *box, Rect content) {
    Rect frame = rect_intersection(content, shape_of_frame(emitter->layout, box));
    if (!rect_is_empty(frame)) {
        emit(emitter, ITEM_PICTURE, box, RECORDING_FRAME, frame);
        note_motion(emitter);
    }
    emit(emitter, ITEM_PICTURE, box, RECORDING_OVERLAY, content);
}

static void emit_own_content(const Emitter *emitter, const Box *box) {
    const Layout *layout = emitter->layout;
    emit_fragments(emitter, box);
    if (box->link && box_holds_lines(box) && !(box->flags & BOX_ANONYMOUS) &&
        field_type(layout->tree, box->node) <= FIELD_TIME)
        emit(emitter, ITEM_FIELD, box, 0, area_snapped(box->area));
    if (box->kind == BOX_BULLET)
        emit(emitter, ITEM_BULLET, box, 0, rect_grown(area_snapped(box->area), 1));
    if (box->kind != BOX_PICTURE)
        return;
    Rect picture = area_snapped(box_content_area(box));
    if (box->metrics->picture.id && box_is_recording(box))
        emit_recording(emitter, box, picture);
    else if (box->metrics->picture.id)
        emit(emitter, ITEM_PICTURE, box, 0, picture);
    /* The list runs from the last hotspot to the first, which is on top. */
    for (LinkId id = box->metrics->picture.first_hotspot; id; id = layout_link(layout, id)->hotspot->next)
        emit(emitter, ITEM_LINK, box, id,
             rect_intersection(picture, hotspot_bounds(layout, layout_link(layout, id))));
}

static void emit_outline(const Emitter *emitter, const Box *box) {
    const Style *style = box_style(emitter->layout, box);
    if (!style->outline_width || box->kind == BOX_COLUMN || box->kind == BOX_COLUMN_GROUP)
        return;
    if (box_has_metrics(box))
        emit(emitter, ITEM_OUTLINE, box, 0, rect_grown(area_snapped(box->area), outline_reach(style)));
    for (FragmentId id = box_has_metrics(box) ? 0 : box->first_fragment; id;
         id = layout_fragment(emitter->layout, id)->next)
        emit(emitter, ITEM_OUTLINE, box, id,
             rect_grown(area_snapped(layout_fragment(emitter->layout, id)->area), outline_reach(style)));
}

static Emitter in_plane(const Emitter *emitter, PlaneId plane) {
    return (Emitter){emitter->list, emitter->layout, plane, emitter->effect};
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
    Emitter emitter = box_has_metrics(box) ? in_plane(outer, box->metrics->inner_plane) : *outer;
    uint32_t first_item = emitter.list->items.count;
    if (phase == PHASE_CONTENT)
        emit_own_content(&emitter, box);
    FOR_EACH_CHILD(layout, child, box) {
        if (child->kind == BOX_TEXT) {
            if (phase == PHASE_CONTENT)
                emit_fragments(&emitter, child);
        } else if (box_is_layer(layout, child)) {
            continue;
        } else if (child->flags & BOX_FLOATS || box->flags & BOX_HAS_ITEMS ||
                   (child->flags & BOX_INLINE_LEVEL && box_has_metrics(child))) {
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
        table_visit_edges(layout, box, emit_edge, outer);
    if (phase == PHASE_OUTLINES)
        emit_outline(outer, box);
}

static size_t gather_layers(const Layout *layout, const Box *box) {
    size_t count = 0;
    FOR_EACH_CHILD(layout, child, box) {
        bool is_layer = box_is_layer(layout, child);
        const Style *style = box_style(layout, child);
        Layer *layer = is_layer ? ARENA_EXTEND(layout->scratch, Layer, 1) : NULL;
        if (layer)
            *layer =
                (Layer){layout_box_id(layout, child), style->z_index == Z_INDEX_AUTO ? 0 : style->z_index, 0};
        count += layer != NULL;
        if (child->first_child && (!is_layer || !style->is_stacking_context))
            count += gather_layers(layout, child);
    }
    return count;
}

static int back_to_front(const void *a, const void *b) {
    const Layer *first = a, *second = b;
    if (first->depth != second->depth)
        return first->depth > second->depth ? 1 : -1;
    return (first->z_index > second->z_index) - (first->z_index < second->z_index);
}

static void emit_stacking_context(Emitter emitter, const Box *box);

static void emit_layer(const Emitter *outer, const Layer *layer) {
    const Layout *layout = outer->layout;
    const Box *box = layout_box(layout, layer->box);
    Emitter emitter = in_plane(outer, plane_of_box(layout, box));
    if (box_style(layout, box)->is_stacking_context)
        emit_stacking_context(emitter, box);
    else
        emit_whole(&emitter, box, NULL, 0);
}

static void emit_whole(const Emitter *emitter, const Box *box, const Layer *layers_below,
                       size_t count_below) {
    if (box_has_metrics(box))
        emit_decoration(emitter, box);
    for (size_t i = 0; i < count_below; i++)
        emit_layer(emitter, &layers_below[i]);
    for (int phase = PHASE_BLOCKS; phase <= (emitter->layout->has_outlines ? PHASE_OUTLINES : PHASE_CONTENT);
         phase++)
        emit_phase(emitter, box, (Phase)phase);
}

/* The root's opacity, filters and clip-path hold for the page's background too. */
static bool takes_canvas_along(const Layout *layout, const Box *box) {
    const Style *style = box_style(layout, box);
    return !box->parent && (style->opacity < 255 || style->filter || style->clip_path) &&
           !style_is_transformed(style);
}

/* Returns the effect that its items are under, which may be the one outside. */
static EffectId begin_effect(const Emitter *emitter, const Box *box) {
    DisplayList *list = emitter->list;
    const Style *style = box_style(emitter->layout, box);
    const Plane *plane = plane_at(&list->planes, emitter->plane);
    BoxId id = layout_box_id(emitter->layout, box);
    bool needs_surface =
        (style_has_effects(style) && (style->clip_path || !box_is_document_root(emitter->layout, box))) ||
        (plane->transform && plane->box == id);
    /* What blends sees only as far back as its stacking context. */
    bool may_isolate = emitter->layout->has_blending && box->parent;
    Effect *effect = needs_surface || may_isolate || style->opacity < 255 || style->prepares_surface
                         ? POOL_ADD(&list->effects, Effect)
                         : NULL;
    if (!effect)
        return emitter->effect;
    *effect = (Effect){emitter->effect, list->items.count, 0, id, needs_surface, false};
    if (style->blend_mode)
        POOL_AT(&list->effects, Effect, emitter->effect)->needs_surface = true;
    if (style->moves)
        note_motion(emitter);
    return list->effects.count - 1;
}

/* It must not be inside a surface of its own, which would have nothing behind it. */
static void emit_backdrop_filter(const Emitter *emitter, const Box *box) {
    const Plane *plane = plane_at(&emitter->list->planes, emitter->plane);
    bool only_filters =
        plane->box == layout_box_id(emitter->layout, box) && !transform_needs_plane(emitter->layout, box);
    if (plane->transform && !only_filters)
        return;
    Emitter outside = in_plane(emitter, plane->transform ? plane->parent : emitter->plane);
    emit(&outside, ITEM_BACKDROP_FILTER, box, 0, area_snapped(box_decorated_area(box)));
    emitter->list->has_backdrop_filter = true;
    /* It sees no further back than a box that is about to get a surface. */
    Effect *around = POOL_AT(&emitter->list->effects, Effect, emitter->effect);
    if (emitter->effect &&
        box_style(emitter->layout, layout_box(emitter->layout, around->box))->prepares_surface)
        around->needs_surface = true;
}

/* A drawing's filter may colour what the box leaves clear. */
static void emit_filter_region(const Emitter *emitter, const Box *box, Name filters) {
    const Names *names = &emitter->layout->tree->names;
    Filter last = PACKED_AT(names, filters, Filter, PACKED_COUNT(names, filters, Filter) - 1);
    if (last.kind == FILTER_REGION)
        emit(emitter, ITEM_MASK, box, 0, filter_region(names, last, area_snapped(box->area)));
}

static void emit_stacking_context(Emitter emitter, const Box *box) {
    Arena *scratch = emitter.layout->scratch;
    const Style *style = box_style(emitter.layout, box);
    size_t mark = scratch->used;
    EffectId outer = emitter.effect;
    if (style->backdrop_filter && box_has_metrics(box) && box->parent)
        emit_backdrop_filter(&emitter, box);
    emitter.effect = begin_effect(&emitter, box);
    if (takes_canvas_along(emitter.layout, box))
        emit_canvas(&emitter, box, (Rect){0, 0, LIMIT_SCREEN_SIDE, LIMIT_PAGE_PIXELS});
    if (style->mask.images)
        emit(&emitter, ITEM_MASK, box, 0, area_snapped(box->area));
    if (style->filter)
        emit_filter_region(&emitter, box, style->filter);
    Layer *layers = ARENA_EXTEND(scratch, Layer, 0);
    size_t count = gather_layers(emitter.layout, box), below = 0;
    for (size_t i = 0; style->keeps_depth && i < count; i++)
        layers[i].depth = lround(
            10 * fmax(-1e8,
                      fmin(1e8, transform_depth(emitter.layout, layout_box(emitter.layout, layers[i].box)))));
    sort_stable(layers, count, sizeof *layers, back_to_front, scratch);
    while (below < count && layers[below].z_index < 0)
        below++;
    emit_whole(&emitter, box, layers, below);
    for (size_t i = below; i < count; i++)
        emit_layer(&emitter, &layers[i]);
    if (emitter.effect != outer)
        POOL_AT(&emitter.list->effects, Effect, emitter.effect)->end = emitter.list->items.count;
    arena_rewind(scratch, mark);
}

void display_list_build(DisplayList *list, const Layout *layout, Arena memory) {
    *list = (DisplayList){.layout = layout, .size = layout->viewport};
    list->planes = pool_carve(&memory, arena_share(&memory, 7), sizeof(Plane), "boxes that clip or scroll");
    list->effects = pool_carve(&memory, arena_share(&memory, 2), sizeof(Effect), "translucent boxes");
    const Box *root = layout_box(layout, layout->root);
    /* Most pages turn few boxes, so those take what they need before the items get their share. */
    bool has_planes = planes_build(&list->planes, layout, &memory);
    list->items = pool_carve(&memory, arena_share(&memory, 88), sizeof(Item), "the display list");
    if (has_planes && POOL_ADD(&list->effects, Effect)) {
        Emitter page = {list, layout, 0, 0};
        if (!takes_canvas_along(layout, root))
            emit_canvas(&page, root, EVERYWHERE);
        emit_stacking_context(in_plane(&page, root->metrics->plane), root);
        reach(&page,
              (Rect){0, 0, 1,
                     length_round(length_add(
                         root->area.y, length_add(root->area.height, root->metrics->margin[SIDE_BOTTOM])))});
        list->size = (Size){rect_right(plane_at(&list->planes, 0)->content),
                            rect_bottom(plane_at(&list->planes, 0)->content)};
    }
    display_list_index(list, &memory);
}

#include "paint/painter.h"

#include "layout/box_builder.h"
#include "layout/hit_test.h"
#include "paint/borders.h"

#include <math.h>

#define PRESSED_TINT 0x402070E0u
#define FOCUS_COLOR 0xFFFF8C00u
#define HIGHLIGHT_COLOR 0xFFFFE040u

static Rounded shape_of(const Style *style, Rect rect) {
    Rounded shape = {.rect = rect};
    double width[4], height[4], scale = 1;
    for (int corner = 0; corner < 4; corner++) {
        width[corner] =
            length_to_pixels(dimension_resolve(style->radius[corner], length_from_pixels(rect.width)));
        height[corner] =
            length_to_pixels(dimension_resolve(style->radius[corner], length_from_pixels(rect.height)));
    }
    /* Corners that would overlap all shrink alike. */
    for (int side = 0; side < SIDE_COUNT; side++) {
        const double *radius = side % 2 ? height : width;
        double sum = radius[side] + radius[(side + 1) % 4];
        if (sum > 0)
            scale = fmin(scale, (side % 2 ? rect.height : rect.width) / sum);
    }
    for (int corner = 0; corner < 4; corner++)
        shape.radii[corner] = (Size){int_max(0, (int)lround(width[corner] * scale)),
                                     int_max(0, (int)lround(height[corner] * scale))};
    return shape;
}

/* The first tile at or before `edge`, for tiles `size` apart with one at `anchor`. */
static int first_tile(int anchor, int size, int edge) {
    return edge - ((edge - anchor) % size + size) % size;
}

static PictureId background_picture(const Layout *layout, const Style *style, NaturalSize *size) {
    const Names *names = &layout->tree->names;
    return style->background_image.url
               ? layout->measurer->picture(layout->measurer->picture_context,
                                           names_text(names, style->background_image.base),
                                           names_text(names, style->background_image.url), size)
               : 0;
}

bool painter_item_shows(const Layout *layout, const Item *item, PictureId picture) {
    const Box *box = layout_box(layout, item->box);
    if (item->kind == ITEM_PICTURE)
        return box->metrics->picture.id == picture;
    return item->kind <= ITEM_BACKDROP &&
           background_picture(layout, box_style(layout, box), &(NaturalSize){0}) == picture;
}

/* `within` is what the picture is positioned in. */
static void paint_background(const Painter *painter, const Canvas *canvas, const Style *style,
                             const Rounded *shape, Rect within) {
    const Layout *layout = painter->list->layout;
    const Measurer *measurer = layout->measurer;
    if (style->background_color)
        canvas_fill_rounded(canvas, shape, NULL, style_color(style, style->background_color));
    NaturalSize natural;
    PictureId id = background_picture(layout, style, &natural);
    if (!id)
        return;
    float zoom = layout->cascade->rules->device.zoom;
    Size size = {int_max(1, (int)lroundf((float)natural.width * zoom)),
                 int_max(1, (int)lroundf((float)natural.height * zoom))};
    if (style->background_fixed)
        within =
            (Rect){painter->scroll.x, painter->scroll.y, layout->viewport.width, layout->viewport.height};
    Rect tile = {within.x + length_round(dimension_resolve(style->background_x,
                                                           length_from_pixels(within.width - size.width))),
                 within.y + length_round(dimension_resolve(style->background_y,
                                                           length_from_pixels(within.height - size.height))),
                 size.width, size.height};
    Rect covered = canvas->clip;
    if (style->background_repeat == REPEAT_Y || style->background_repeat == REPEAT_NONE)
        covered = rect_intersection(covered, (Rect){tile.x, covered.y, tile.width, covered.height});
    if (style->background_repeat == REPEAT_X || style->background_repeat == REPEAT_NONE)
        covered = rect_intersection(covered, (Rect){covered.x, tile.y, covered.width, tile.height});
    if (rect_is_empty(covered))
        return;
    Picture picture = painter->picture(measurer->picture_context, id, size);
    for (int y = first_tile(tile.y, size.height, covered.y); y < rect_bottom(covered); y += size.height)
        for (int x = first_tile(tile.x, size.width, covered.x); x < rect_right(covered); x += size.width)
            canvas_draw_picture(canvas, &picture, (Rect){x, y, size.width, size.height}, shape);
}

/* An inline box's picture runs on from line to line, as if they were one. */
static Rect unbroken_rect(const Layout *layout, const Box *box, const Fragment *own, Rect rect) {
    enum { MOST_LINES = 256 };
    Rect whole = {rect.x, rect.y, 0, rect.height};
    int lines = 0;
    for (const Fragment *fragment = layout_fragment(layout, box->first_fragment);
         fragment && lines++ < MOST_LINES; fragment = layout_fragment(layout, fragment->next)) {
        if (fragment == own)
            whole.x -= whole.width;
        whole.width = int_min(LIMIT_PAGE_PIXELS, whole.width + area_snapped(fragment->area).width);
    }
    return whole;
}

static void paint_box(const Painter *painter, const Canvas *canvas, const Box *box,
                      const Fragment *fragment) {
    const Layout *layout = painter->list->layout;
    const Style *style = fragment ? fragment_style(layout, box, fragment) : box_style(layout, box);
    Rounded shape = shape_of(style, area_snapped(fragment ? fragment->area : box_decorated_area(box)));
    Borders borders = borders_of(style);
    Rounded whole = {.rect = fragment && style->background_image.url
                                 ? unbroken_rect(layout, box, fragment, shape.rect)
                                 : shape.rect};
    if (!(box->flags & BOX_GIVES_CANVAS) || fragment)
        paint_background(painter, canvas, style, &shape, rounded_inset(&whole, borders.width).rect);
    if (fragment && !(fragment->flags & FRAGMENT_HAS_LEFT))
        borders.width[SIDE_LEFT] = 0;
    if (fragment && !(fragment->flags & FRAGMENT_HAS_RIGHT))
        borders.width[SIDE_RIGHT] = 0;
    bool is_collapsed = box->flags & BOX_HAS_GRID && style->border_collapse;
    if (!is_collapsed && !(fragment && box_has_metrics(box)))
        borders_paint(canvas, &shape, &borders);
}

static void paint_edge(const Layout *layout, const Canvas *canvas, const Box *cell, Side side) {
    BorderSource source = cell->metrics->cell.edges[side];
    Borders from = borders_of(cascade_style(layout->cascade, source.style)), edge = {0};
    Side drawn = side % 2 ? SIDE_LEFT : SIDE_TOP;
    uint8_t style = from.style[source.side];
    edge.width[drawn] = from.width[source.side];
    edge.color[drawn] = style_color(cascade_style(layout->cascade, source.style),
                                    cascade_style(layout->cascade, source.style)->border_color[source.side]);
    edge.style[drawn] = style == BORDER_INSET ? BORDER_RIDGE : style == BORDER_OUTSET ? BORDER_GROOVE : style;
    borders_paint(canvas, &(Rounded){.rect = item_edge_rect(layout, cell, side)}, &edge);
}

static void paint_text_lines(const Canvas *canvas, const Style *style, Rect rect, unsigned lines) {
    int thickness = int_max(1, (int)(style->font_size.pixels / 10)),
        ascent = length_round(style->font.ascent);
    const int offsets[] = {ascent + int_max(1, (int)ceilf(style->font_size.pixels / 20)), -thickness,
                           (int)lround(2.0 * ascent / 3 - style->font_size.pixels / 20)};
    for (int line = 0; line < 3; line++)
        for (int copy = 0;
             (lines & style->lines) >> line & 1 && copy < (line ? 1 : int_clamp(style->underlines, 1, 4));
             copy++)
            canvas_fill(canvas,
                        (Rect){rect.x, rect.y + offsets[line] + 2 * thickness * copy, rect.width, thickness},
                        style->line_colors[line]);
}

static void ignore_glyph(void *context, const Glyph *glyph) {
    (void)context;
    (void)glyph;
}

/* The part of the fragment that is the search hit, drawn again in black on yellow. */
static void paint_highlight(const Painter *painter, const Canvas *canvas, TextPen pen, Slice text,
                            Rect rect) {
    uintptr_t first = (uintptr_t)text.data, start = (uintptr_t)painter->highlight.data,
              end = start + painter->highlight.length;
    if (end <= first || start >= first + text.length)
        return;
    GlyphWalk walk = {pen.per_letter, pen.per_space, ignore_glyph, NULL, pen.is_rtl, pen.has_direction};
    double sign = pen.is_rtl ? -1 : 1;
    double from = pen.x + sign * shaping_walk(painter->typesetter.fonts, pen.font,
                                              slice_head(text, start > first ? start - first : 0), 0, &walk);
    double to = pen.x + sign * shaping_walk(painter->typesetter.fonts, pen.font,
                                            slice_head(text, end - first), 0, &walk);
    Canvas marked = canvas_clipped(canvas, rect_from_edges((int)floor(fmin(from, to)), rect.y,
                                                           (int)ceil(fmax(from, to)), rect_bottom(rect)));
    canvas_fill(&marked, marked.clip, HIGHLIGHT_COLOR);
    pen.color = COLOR_BLACK;
    canvas_draw_text(&marked, &painter->typesetter, &pen, text);
}

static void paint_text(const Painter *painter, const Canvas *canvas, const Box *box,
                       const Fragment *fragment) {
    const Style *style = fragment_style(painter->list->layout, box, fragment);
    Slice text = {box->text.data + fragment->start, fragment->length};
    Rect rect = area_snapped(fragment->area);
    TextPen pen = {style->font.id,
                   style->color,
                   length_to_pixels(fragment->area.x),
                   rect.y + length_round(style->font.ascent),
                   length_to_pixels(style->letter_spacing),
                   length_to_pixels(style->word_spacing) + fragment->stretch,
                   box->level % 2,
                   0,
                   !(box->flags & BOX_OUTSIDE)};
    if (pen.is_rtl)
        pen.x += length_to_pixels(fragment->area.width);
    paint_text_lines(canvas, style, rect, LINE_UNDER | LINE_OVER);
    double width = canvas_draw_text(canvas, &painter->typesetter, &pen, text);
    if (painter->highlight.length)
        paint_highlight(painter, canvas, pen, text, rect);
    pen.x += pen.is_rtl ? -width : width;
    if (fragment->flags & FRAGMENT_HYPHENATED)
        canvas_draw_text(canvas, &painter->typesetter, &pen, SLICE("-"));
    paint_text_lines(canvas, style, rect, LINE_THROUGH);
}

static void paint_bullet(const Canvas *canvas, const Box *box, const Style *style) {
    Rect rect = area_snapped(bullet_ink(style, box->area));
    Rounded disc = rounded_fully(rect), hole = rounded_fully(rect_grown(rect, -1));
    if (style->list_type == LIST_SQUARE)
        canvas_fill(canvas, rect, style->color);
    else
        canvas_fill_rounded(canvas, &disc, style->list_type == LIST_CIRCLE ? &hole : NULL, style->color);
}

/* Where object-fit and object-position put the picture. */
static Area fitted_area(const Layout *layout, const Box *box, const Style *style) {
    Area room = box_content_area(box);
    NaturalSize natural = box->metrics->picture.natural;
    if (style->object_fit == FIT_FILL)
        return room;
    double across = (double)room.width / natural.width, down = (double)room.height / natural.height,
           contained = fmin(across, down);
    double own = natural.is_only_ratio
                     ? contained
                     : (double)PIXEL * layout->cascade->rules->device.zoom / box->metrics->picture.density;
    const double scales[] = {[FIT_CONTAIN] = contained,
                             [FIT_COVER] = fmax(across, down),
                             [FIT_NONE] = own,
                             [FIT_SCALE_DOWN] = fmin(own, contained)};
    Length width = length_of(natural.width * scales[style->object_fit] + 0.5),
           height = length_of(natural.height * scales[style->object_fit] + 0.5);
    return (Area){length_add(room.x, dimension_resolve(style->object_x, room.width - width)),
                  length_add(room.y, dimension_resolve(style->object_y, room.height - height)), width,
                  height};
}

static void paint_picture(const Painter *painter, const Canvas *canvas, const Box *box, const Style *style) {
    Rect rect = area_snapped(fitted_area(painter->list->layout, box, style));
    Rounded outer = shape_of(style, area_snapped(box->area)),
            shape = rounded_inset(&outer, borders_of(style).width);
    Picture picture = painter->picture(painter->list->layout->measurer->picture_context,
                                       box->metrics->picture.id, (Size){rect.width, rect.height});
    canvas_draw_picture(canvas, &picture, rect, &shape);
}

static void paint_item(const Painter *painter, const Canvas *canvas, const Item *item) {
    const Layout *layout = painter->list->layout;
    const Box *box = layout_box(layout, item->box);
    const Style *style = box_style(layout, box);
    Rounded everything = {.rect = canvas->clip};
    switch ((ItemKind)item->kind) {
    case ITEM_CANVAS:
        paint_background(painter, canvas, style, &everything,
                         area_snapped(box_padding_area(layout_box(layout, layout->root))));
        break;
    case ITEM_BACKDROP: paint_background(painter, canvas, style, &everything, area_snapped(box->area)); break;
    case ITEM_BOX: paint_box(painter, canvas, box, layout_fragment(layout, item->detail)); break;
    case ITEM_EDGE: paint_edge(layout, canvas, box, (Side)item->detail); break;
    case ITEM_TEXT: paint_text(painter, canvas, box, layout_fragment(layout, item->detail)); break;
    case ITEM_PICTURE: paint_picture(painter, canvas, box, style); break;
    case ITEM_BULLET: paint_bullet(canvas, box, style); break;
    case ITEM_LINK: break;
    }
}

typedef struct {
    const Layout *layout;
    const Link *link;
} Hotspot;

static float hotspot_coverage(const void *shape, int x, int y) {
    return hotspot_contains(((const Hotspot *)shape)->layout, ((const Hotspot *)shape)->link, (Point){x, y});
}

/* Only a link's outermost boxes are marked, so that no part of it is marked twice. */
static bool is_outermost(const Layout *layout, const Item *item) {
    const Link *link = layout_link(layout, item->detail);
    const Box *box = layout_box(layout, item->box), *own = layout_box(layout, link->box);
    if (box == own)
        return box_has_metrics(box) || box->first_child != box->last_child || !box->first_child ||
               !box_has_metrics(layout_box(layout, box->first_child));
    do
        box = layout_box(layout, box->parent);
    while (box && box != own && !box_has_metrics(box));
    return box == own && !box_has_metrics(own);
}

static void mark_link(const Painter *painter, const Canvas *canvas, const Item *item) {
    const Layout *layout = painter->list->layout;
    if (item->kind != ITEM_LINK || (item->detail != painter->pressed && item->detail != painter->focused) ||
        !is_outermost(layout, item))
        return;
    Hotspot hotspot = {layout, layout_link(layout, item->detail)};
    Rounded shape = shape_of(box_style(layout, layout_box(layout, item->box)), item->bounds);
    Rounded hole = rounded_inset(&shape, (const int[SIDE_COUNT]){FOCUS_RING_WIDTH, FOCUS_RING_WIDTH,
                                                                 FOCUS_RING_WIDTH, FOCUS_RING_WIDTH});
    if (item->detail != painter->pressed)
        canvas_fill_rounded(canvas, &shape, &hole, FOCUS_COLOR);
    else if (hotspot.link->is_hotspot)
        canvas_fill_where(canvas, item->bounds, hotspot_coverage, &hotspot, PRESSED_TINT);
    else
        canvas_fill_rounded(canvas, &shape, NULL, PRESSED_TINT);
}

static void for_each_item(const Painter *painter, const Canvas *canvas,
                          void (*paint)(const Painter *, const Canvas *, const Item *)) {
    Painter unscrolled = *painter;
    unscrolled.scroll = (Point){0};
    ItemCursor cursor = display_list_cursor(painter->list, canvas->clip, painter->scroll);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        Canvas part = canvas_clipped(canvas, cursor.clip);
        if (item->anchor == ANCHOR_SCREEN) {
            part.origin = (Point){part.origin.x - painter->scroll.x, part.origin.y - painter->scroll.y};
            part.clip = rect_moved(part.clip, -painter->scroll.x, -painter->scroll.y);
        }
        paint(item->anchor == ANCHOR_SCREEN ? &unscrolled : painter, &part, item);
    }
}

void painter_paint(const Painter *painter, const Canvas *canvas) {
    canvas_fill(canvas, canvas->clip, COLOR_WHITE);
    for_each_item(painter, canvas, paint_item);
    if (painter->pressed || painter->focused)
        for_each_item(painter, canvas, mark_link);
}

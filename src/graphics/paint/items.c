/* A function for each kind of item, and item_paint to choose among them. The marks on a pressed or focused
 * link come last. */
#include "graphics/paint/items.h"

#include "base/utf8.h"
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/contexts/table.h"
#include "engine/scene/hit_test.h"
#include "graphics/paint/backgrounds.h"
#include "graphics/paint/border_image.h"
#include "graphics/paint/borders.h"
#include "graphics/paint/field.h"
#include "graphics/paint/icon.h"
#include "graphics/paint/recording.h"
#include "graphics/paint/shadows.h"
#include "graphics/paint/text_lines.h"
#include "graphics/paint/tiled.h"
#include "graphics/paint/widgets.h"

#include <math.h>

#define PRESSED_TINT 0x402070E0u
#define FOCUS_COLOR 0xFFFFD800u
#define HIGHLIGHT_COLOR 0xFFFFE040u

/* For a background that fills the canvas's clip, and is only positioned by `box`. */
static BackgroundArea area_behind(const Layout *layout, const Canvas *canvas, const Box *box) {
    BackgroundArea area = {0};
    for (int edge = EDGE_BORDER; edge <= EDGE_CONTENT; edge++) {
        area.clips[edge] = (Rounded){.rect = canvas->clip};
        area.origins[edge] = shape_of_box(layout, box, edge).rect;
    }
    return area;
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

static Rounded border_shape(const Layout *layout, const Box *box, const Style *style,
                            const Fragment *fragment) {
    Rounded shape = shape_with_corners(
        layout, style, area_snapped(fragment ? fragment->area : item_border_area(layout, box)));
    for (int corner = 0; fragment && corner < 4; corner++)
        if (!(fragment->flags & (corner % 3 ? FRAGMENT_HAS_RIGHT : FRAGMENT_HAS_LEFT)))
            shape.radii[corner] = (Size){0};
    return shape;
}

/* A legend leaves a gap in it. */
static void paint_border(const Layout *layout, const Canvas *canvas, const Box *box, const Rounded *shape,
                         const Borders *borders) {
    const Box *legend = box_legend(layout, box);
    Rect gap = legend ? area_snapped(legend->area) : (Rect){0}, rect = shape->rect;
    const Rect parts[] = {rect_from_edges(rect.x, rect.y, gap.x, rect_bottom(rect)),
                          {gap.x, rect_bottom(gap), gap.width, rect.height},
                          {rect_right(gap), rect.y, rect.width, rect.height}};
    for (size_t i = 0; i < (legend ? COUNT_OF(parts) : 1); i++) {
        Canvas part = legend ? canvas_clipped(canvas, parts[i]) : *canvas;
        borders_paint(&part, shape, borders);
    }
}

static void turn_pen(TextPen *pen, const Painter *painter, const Style *style, Area area) {
    const FontMetrics *font = &painter->typesetter.fonts->fonts[pen->font].metrics;
    bool runs_up = style->writing_mode == WRITING_SIDEWAYS_UP;
    pen->runs = runs_up ? RUNS_UP : RUNS_DOWN;
    pen->x = length_to_pixels(runs_up != pen->is_rtl ? length_add(area.y, area.height) : area.y);
    pen->baseline = length_round(area.x) + length_round(runs_up ? font->ascent : font->descent);
    pen->middle = length_round(area.x) + length_to_pixels(area.width) / 2;
}

static TextPen pen_for(const Painter *painter, const Style *style, const Box *box, const Fragment *fragment) {
    TextPen pen = {.font = style->font.id,
                   .color = style_color(style, style->text_fill),
                   .x = length_to_pixels(fragment->area.x),
                   .baseline = length_round(fragment->area.y) + length_round(style->font.ascent),
                   .per_letter = length_to_pixels(style->letter_spacing),
                   .per_space = length_to_pixels(style->word_spacing) + fragment->stretch,
                   .is_rtl = box->level % 2,
                   .has_direction = !(box->flags & BOX_OUTSIDE)};
    if (pen.is_rtl)
        pen.x += length_to_pixels(fragment->area.width);
    if (style->writing_mode)
        turn_pen(&pen, painter, style, fragment->area);
    return pen;
}

static void paint_stroke(const Painter *painter, const Canvas *canvas, const Style *style, const TextPen *pen,
                         Color color, Slice text) {
    if (style->text_stroke_width <= 0)
        return;
    TextPen outline = *pen;
    outline.color = color;
    outline.stroke = (float)length_to_pixels(style->text_stroke_width);
    canvas_draw_text(canvas, &painter->typesetter, &outline, text);
}

/* For a background that is cut to them. */
static void paint_letters(const Painter *painter, const Canvas *canvas, const Box *scope) {
    const Layout *layout = painter->list->layout;
    for (const Box *box = scope; box; box = box_following(layout, box, scope)) {
        for (FragmentId id = box->kind == BOX_TEXT ? box->first_fragment : 0; id;
             id = layout_fragment(layout, id)->next) {
            const Fragment *fragment = layout_fragment(layout, id);
            const Style *style = fragment_style(layout, box, fragment);
            Slice text = {box->text_start + fragment->start, fragment->length};
            TextPen pen = pen_for(painter, style, box, fragment);
            pen.color = COLOR_BLACK;
            if (style->visibility || !rect_overlaps(canvas->clip, rect_grown(area_snapped(fragment->area),
                                                                             (int)style->font_size.pixels)))
                continue;
            canvas_draw_text(canvas, &painter->typesetter, &pen, text);
            paint_stroke(painter, canvas, style, &pen, pen.color, text);
        }
    }
}

/* `owner` is the box in the tree, of which `box` may be a copy. */
static void paint_box(const Painter *painter, const Canvas *canvas, const Box *box, const Box *owner,
                      const Fragment *fragment) {
    const Layout *layout = painter->list->layout;
    const Style *style = fragment ? fragment_style(layout, box, fragment) : box_style(layout, box);
    Borders borders = borders_of(style);
    BackgroundArea area = {
        .clips = {border_shape(layout, box, style, fragment)}, .paint_letters = paint_letters, .box = owner};
    Rounded whole = {.rect = fragment && style->background.images && !style->writing_mode
                                 ? unbroken_rect(layout, box, fragment, area.clips[0].rect)
                                 : area.clips[0].rect};
    area.origins[EDGE_BORDER] = whole.rect;
    area.origins[EDGE_PADDING] = rounded_inset(&whole, borders.width).rect;
    area.origins[EDGE_CONTENT] = fragment ? area.origins[EDGE_PADDING] : area_snapped(box_content_area(box));
    if (fragment && !(fragment->flags & FRAGMENT_HAS_LEFT))
        borders.width[side_on_page(style->writing_mode, SIDE_LEFT)] = 0;
    if (fragment && !(fragment->flags & FRAGMENT_HAS_RIGHT))
        borders.width[side_on_page(style->writing_mode, SIDE_RIGHT)] = 0;
    bool is_collapsed = box->flags & BOX_HAS_GRID && style->border_collapse;
    area.clips[EDGE_PADDING] =
        is_collapsed ? shape_of_box(layout, box, EDGE_PADDING) : rounded_inset(&area.clips[0], borders.width);
    if (box->kind == BOX_CELL && table_spares_borders(layout, box))
        area.clips[EDGE_BORDER] = area.clips[EDGE_PADDING];
    area.clips[EDGE_CONTENT] = fragment ? area.clips[EDGE_PADDING] : shape_of_box(layout, box, EDGE_CONTENT);
    if (!widget_replaces_box(style) && (!(box->flags & BOX_GIVES_CANVAS) || fragment))
        background_paint(painter, canvas, style, &area);
    if (painter->only_asks)
        return;
    if (!widget_replaces_box(style)) {
        shadows_paint(layout, canvas, style, &area.clips[EDGE_PADDING], true);
        if (!is_collapsed && !(fragment && box_has_metrics(box)) && !border_image_is_shown(layout, style))
            paint_border(layout, canvas, box, &area.clips[EDGE_BORDER], &borders);
    }
    if (style_widget(style) > WIDGET_FIELD && !fragment)
        widget_paint(layout, canvas, box);
}

/* The whole box is painted where that puts this part of it in its column. */
static void paint_slice(const Painter *painter, const Canvas *canvas, const Box *box, const Fragment *slice) {
    unsigned mode = box_style(painter->list->layout, box)->writing_mode;
    Length beyond[SIDE_COUNT] = {0};
    beyond[side_on_page(mode, SIDE_TOP)] = -(Length)slice->start;
    beyond[side_on_page(mode, SIDE_BOTTOM)] = -(Length)slice->length;
    Box whole = *box;
    whole.area = area_inset(slice->area, beyond);
    paint_box(painter, canvas, &whole, box, NULL);
}

static void paint_rule(const Canvas *canvas, const Style *style, Rect rect) {
    Side side = style->writing_mode ? SIDE_TOP : SIDE_LEFT;
    Borders rule = {0};
    rule.width[side] = side == SIDE_TOP ? rect.height : rect.width;
    rule.style[side] = style->rule_style;
    rule.color[side] = style_color(style, style->rule_color);
    borders_paint(canvas, &(Rounded){.rect = rect}, &rule);
}

static void paint_outline(const Canvas *canvas, const Style *style, const Rounded *box) {
    Borders borders;
    Rounded shape = rounded_grown(box, outline_reach(style));
    for (int side = 0; side < SIDE_COUNT; side++) {
        borders.width[side] = length_floor(style->outline_width);
        borders.style[side] = style->outline_style > BORDER_DOUBLE ? BORDER_SOLID : style->outline_style;
        borders.color[side] = style_color(style, style->outline_color);
    }
    borders_paint(canvas, &shape, &borders);
}

static void paint_edge(const Layout *layout, const Canvas *canvas, const Box *cell, Side side, Rect rect) {
    BorderSource source = cell->metrics->cell.edges[side];
    const Style *owner = border_source_style(layout, source);
    Borders from = borders_of(owner), edge = {0};
    Side drawn = side % 2 ? SIDE_LEFT : SIDE_TOP;
    uint8_t style = from.style[source.side];
    edge.width[drawn] = from.width[source.side];
    edge.color[drawn] = style_color(owner, owner->border_color[source.side]);
    edge.style[drawn] = style == BORDER_INSET ? BORDER_RIDGE : style == BORDER_OUTSET ? BORDER_GROOVE : style;
    borders_paint(canvas, &(Rounded){.rect = rect}, &edge);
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
    double sign = pen.is_rtl != (pen.runs == RUNS_UP) ? -1 : 1;
    double from = pen.x + sign * shaping_walk(painter->typesetter.fonts, pen.font,
                                              slice_head(text, start > first ? start - first : 0), 0, &walk);
    double to = pen.x + sign * shaping_walk(painter->typesetter.fonts, pen.font,
                                            slice_head(text, end - first), 0, &walk);
    int low = (int)floor(fmin(from, to)), high = (int)ceil(fmax(from, to));
    Canvas marked = canvas_clipped(canvas, pen.runs ? rect_from_edges(rect.x, low, rect_right(rect), high)
                                                    : rect_from_edges(low, rect.y, high, rect_bottom(rect)));
    canvas_fill(&marked, marked.clip, HIGHLIGHT_COLOR);
    pen.color = COLOR_BLACK;
    canvas_draw_text(&marked, &painter->typesetter, &pen, text);
}

/* A mark of half the size goes over each letter, or to its right. */
static void paint_emphasis(const Painter *painter, const Canvas *canvas, const Style *style, TextPen pen,
                           Slice text, Rect rect) {
    Fonts *fonts = painter->typesetter.fonts;
    Slice mark = names_text(&painter->list->layout->tree->names, style->emphasis), rest = mark;
    FontRequest request = fonts->fonts[pen.font].request;
    request.size = roundf(request.size / 2);
    request.lettering = LETTERS_ACROSS;
    FontMetrics font = fonts_choose(fonts, &request);
    utf8_cut(&rest);
    mark.length -= rest.length;
    double width = shaping_walk(fonts, font.id, mark, 0, NULL), along = pen.x, sign = pen.is_rtl ? -1 : 1;
    TextPen own = {.font = font.id, .color = style_color(style, style->emphasis_color)};
    for (rest = text; rest.length;) {
        const char *start = rest.data;
        uint32_t character = utf8_cut(&rest);
        double advance = shaping_walk(fonts, pen.font, slice_between(start, rest.data), 0, NULL),
               middle = along + sign * advance / 2;
        own.x = pen.runs ? rect_right(rect) - (rect.width - 2.0 * request.size) / 2 : middle - width / 2;
        own.baseline = pen.runs
                           ? (int)lround(middle + request.size / 3)
                           : pen.baseline - (int)lroundf(style->font.em_ascent * style->font_size.pixels +
                                                         (1 - font.em_ascent) * request.size);
        if (character > ' ' && character != NO_BREAK_SPACE && advance > 0)
            canvas_draw_text(canvas, &painter->typesetter, &own, mark);
        along += sign * (advance + pen.per_letter + (character == ' ' ? pen.per_space : 0));
    }
}

static void paint_text(const Painter *painter, const Canvas *canvas, const Box *box,
                       const Fragment *fragment) {
    const Style *style = fragment_style(painter->list->layout, box, fragment);
    Slice text = {box->text_start + fragment->start, fragment->length};
    Rect rect = area_snapped(fragment->area);
    TextPen pen = pen_for(painter, style, box, fragment);
    double onwards = pen.is_rtl != (pen.runs == RUNS_UP) ? -1 : 1;
    if (fragment->flags & FRAGMENT_STARTS_LATE)
        pen.x += onwards * canvas_draw_text(canvas, &painter->typesetter, &pen, SLICE("\u2026"));
    const Names *names = &painter->list->layout->tree->names;
    for (size_t i = PACKED_COUNT(names, style->text_shadows, Shadow); i-- > 0;) {
        enum { MOST_BLUR = 64 };
        Shadow shadow = PACKED_AT(names, style->text_shadows, Shadow, i);
        TextPen shade = pen;
        shade.color = style_color(style, shadow.color);
        shade.x += length_to_pixels(pen.runs ? shadow.y : shadow.x);
        shade.baseline += length_round(pen.runs ? shadow.x : shadow.y);
        shade.middle += length_round(shadow.x);
        shade.blur = int_min(MOST_BLUR, length_round(shadow.blur));
        canvas_draw_text(canvas, &painter->typesetter, &shade, text);
    }
    TextRun run = {&painter->typesetter, &pen, text};
    text_lines_paint(canvas, style, &run, rect, LINE_UNDER | LINE_OVER);
    Color stroke = style_color(style, style->text_stroke_color);
    if (style->strokes_first)
        paint_stroke(painter, canvas, style, &pen, stroke, text);
    double width = canvas_draw_text(canvas, &painter->typesetter, &pen, text);
    if (!style->strokes_first)
        paint_stroke(painter, canvas, style, &pen, stroke, text);
    if (style->emphasis)
        paint_emphasis(painter, canvas, style, pen, text, rect);
    if (painter->highlight.length)
        paint_highlight(painter, canvas, pen, text, rect);
    pen.x += onwards * width;
    if (fragment->flags & (FRAGMENT_HYPHENATED | FRAGMENT_CUT_SHORT))
        canvas_draw_text(canvas, &painter->typesetter, &pen,
                         fragment->flags & FRAGMENT_CUT_SHORT ? SLICE("\u2026") : SLICE("-"));
    text_lines_paint(canvas, style, &run, rect, LINE_THROUGH);
}

static void paint_bullet(const Canvas *canvas, const Box *box, const Style *style) {
    Rect rect = area_snapped(bullet_ink(style, box->area));
    Rounded disc = rounded_fully(rect), hole = rounded_fully(rect_grown(rect, -1));
    if (style->list_type.kind >= LIST_CLOSED)
        widget_paint_arrow(canvas, rect,
                           style->list_type.kind == LIST_OPEN ? SIDE_BOTTOM
                           : style->is_rtl                    ? SIDE_LEFT
                                                              : SIDE_RIGHT,
                           style->color);
    else if (style->list_type.kind == LIST_SQUARE)
        canvas_fill(canvas, rect, style->color);
    else
        canvas_fill_rounded(canvas, &disc, style->list_type.kind == LIST_CIRCLE ? &hole : NULL, style->color);
}

static int magnified(int position, int from, int to) {
    return (int)(((int64_t)position * to + from / 2) / from);
}

/* The close-up takes the place of its part, and the coarser whole shows only around it. */
static void paint_with_close_up(const Canvas *canvas, const Picture *picture, Rect rect) {
    const CloseUp *close_up = picture->close_up;
    Size whole = close_up->whole, size = close_up->decoded.head.size;
    Rect part = rect_from_edges(magnified(close_up->part.x, whole.width, rect.width),
                                magnified(close_up->part.y, whole.height, rect.height),
                                magnified(rect_right(close_up->part), whole.width, rect.width),
                                magnified(rect_bottom(close_up->part), whole.height, rect.height));
    part = rect_moved(part, rect.x, rect.y);
    Rect around[4];
    rect_around(rect, part, around);
    for (size_t i = 0; i < COUNT_OF(around); i++) {
        Canvas strip = *canvas;
        strip.clip = rect_intersection(canvas->clip, around[i]);
        canvas_draw_picture(&strip, picture, rect, NULL);
    }
    Picture sharp = {
        .bitmap = {(uint32_t *)close_up->decoded.output.bytes + 1, size.width, size.height, size.width},
        .is_opaque = close_up->decoded.head.is_opaque};
    canvas_draw_picture(canvas, &sharp, part, NULL);
}

static void paint_picture(const Painter *painter, const Canvas *canvas, const Box *box, const Style *style) {
    NaturalSize natural = box->metrics->picture.natural;
    Rect rect = shape_of_picture(painter->list->layout, box, natural);
    Rounded shape = shape_of_box(painter->list->layout, box, EDGE_CONTENT);
    if (natural.is_tiled) {
        tiled_paint(painter, canvas, box->metrics->picture.id, rect);
        return;
    }
    if (natural.is_zone) {
        Canvas inside = canvas_clipped(canvas, rect);
        inside = canvas_shifted(&inside, (Point){-rect.x, -rect.y});
        if (painter->zone && !painter->only_asks)
            painter->zone(painter, box->metrics->picture.id, &inside);
        return;
    }
    bool is_pixelated = style->image_rendering >= RENDERING_PIXELATED && !natural.is_drawing &&
                        (rect.width > natural.width || rect.height > natural.height);
    Size wanted = is_pixelated ? (Size){natural.width, natural.height} : (Size){rect.width, rect.height};
    Picture picture =
        painter->picture(painter->list->layout->measurer->picture_context, box->metrics->picture.id, wanted);
    picture.is_pixelated |= is_pixelated;
    if (painter->only_asks)
        return;
    if (picture.ground)
        canvas_fill(canvas, rect, picture.ground);
    if (picture.icon)
        icon_paint(canvas, picture.icon, rect, style->color);
    else if (picture.close_up)
        paint_with_close_up(canvas, &picture, rect);
    else
        canvas_draw_picture(canvas, &picture, rect, &shape);
}

void item_paint(const Painter *painter, const Canvas *canvas, const Item *item) {
    const Layout *layout = painter->list->layout;
    const Box *box = layout_box(layout, item->box);
    const Style *style = box_style(layout, box);
    switch ((ItemKind)item->kind) {
    case ITEM_CANVAS:
    case ITEM_BACKDROP: {
        bool is_body = item->kind == ITEM_CANVAS && !box_is_document_root(layout, box);
        BackgroundArea area = area_behind(layout, canvas, is_body ? layout_box(layout, box->parent) : box);
        background_paint(painter, canvas, style, &area);
        break;
    }
    case ITEM_SHADOW:
    case ITEM_OUTLINE: {
        Rounded shape = border_shape(layout, box, style, layout_fragment(layout, item->detail));
        if (item->kind == ITEM_SHADOW)
            shadows_paint(layout, canvas, style, &shape, false);
        else
            paint_outline(canvas, style, &shape);
        break;
    }
    case ITEM_BOX:
        if (item->detail && box_has_metrics(box) &&
            layout_fragment(layout, item->detail)->flags & FRAGMENT_IS_SLICE)
            paint_slice(painter, canvas, box, layout_fragment(layout, item->detail));
        else
            paint_box(painter, canvas, box, box, layout_fragment(layout, item->detail));
        break;
    case ITEM_RULE: paint_rule(canvas, style, item->bounds); break;
    case ITEM_EDGE: paint_edge(layout, canvas, box, (Side)item->detail, item->bounds); break;
    case ITEM_TEXT:
        if (!layout_field_over(layout, box))
            paint_text(painter, canvas, box, layout_fragment(layout, item->detail));
        break;
    case ITEM_FIELD: field_paint(painter, canvas, box); break;
    case ITEM_PICTURE:
        if (box_is_recording(box))
            recording_paint(painter, canvas, box, item->detail);
        else
            paint_picture(painter, canvas, box, style);
        break;
    case ITEM_BULLET: paint_bullet(canvas, box, style); break;
    case ITEM_BORDER_IMAGE: border_image_paint(painter, canvas, style, item->bounds); break;
    case ITEM_MASK:
        if (painter->only_asks)
            background_apply_mask(painter, canvas, box);
        break;
    case ITEM_BACKDROP_FILTER:
    case ITEM_LINK:
    case ITEM_SURFACE: break;
    }
}

void item_ask_for_pictures(const Painter *painter, const Canvas *canvas, const Item *item) {
    const Layout *layout = painter->list->layout;
    bool has_background =
        item->kind <= ITEM_BACKDROP && box_style(layout, layout_box(layout, item->box))->background.images;
    if (has_background || item->kind == ITEM_PICTURE || item->kind == ITEM_BORDER_IMAGE ||
        item->kind == ITEM_MASK)
        item_paint(painter, canvas, item);
}

typedef struct {
    const Layout *layout;
    const Link *link;
} Touched;

static float hotspot_coverage(const void *shape, int x, int y) {
    return hotspot_contains(((const Touched *)shape)->layout, ((const Touched *)shape)->link, (Point){x, y});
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

/* Black and yellow differ by more than 9:1, so on any ground one of them has 3:1. */
static void paint_ring(const Canvas *canvas, const Rounded *shape, const Rounded *hole) {
    Rounded between = rounded_grown(shape, -FOCUS_RING_WIDTH / 2);
    canvas_fill_rounded(canvas, shape, hole, FOCUS_COLOR);
    canvas_fill_rounded(canvas, shape, &between, COLOR_BLACK);
}

void item_mark_link(const Painter *painter, const Canvas *canvas, const Item *item) {
    const Layout *layout = painter->list->layout;
    if (!is_outermost(layout, item))
        return;
    Touched hotspot = {layout, layout_link(layout, item->detail)};
    Rounded shape =
                shape_with_corners(layout, box_style(layout, layout_box(layout, item->box)), item->bounds),
            hole = rounded_grown(&shape, -FOCUS_RING_WIDTH);
    if (item->detail != painter->pressed)
        paint_ring(canvas, &shape, &hole);
    else if (hotspot.link->hotspot)
        canvas_fill_where(canvas, item->bounds, hotspot_coverage, &hotspot, PRESSED_TINT);
    else if (!box_is_recording(layout_box(layout, item->box)))
        canvas_fill_rounded(canvas, &shape, NULL, PRESSED_TINT);
}

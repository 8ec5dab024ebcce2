#include "graphics/paint/widgets.h"

#include "engine/style/states.h"

#include <math.h>

#define ACCENT_COLOR 0xFF0075FFu
#define EDGE_COLOR 0xFF767676u
#define TRACK_COLOR 0xFFEFEFEFu
#define DISABLED_COLOR 0xFFD1D1D1u

typedef struct {
    Rect rect;
    Side side;
} Arrow;

static float arrow_coverage(const void *shape, int x, int y) {
    const Arrow *arrow = shape;
    float size = (float)arrow->rect.width, across = ((float)(x - arrow->rect.x) + 0.5f) / size,
          down = ((float)(y - arrow->rect.y) + 0.5f) / size;
    float along = arrow->side == SIDE_BOTTOM ? down - 0.07f : arrow->side == SIDE_RIGHT ? across : 1 - across;
    float aside = fabsf((arrow->side == SIDE_BOTTOM ? across : down) - 0.5f);
    return fminf(along, (0.86f - along) / 2 - aside * 0.86f) * size + 0.5f;
}

void widget_paint_arrow(const Canvas *canvas, Rect rect, Side side, Color color) {
    canvas_fill_where(canvas, rect, arrow_coverage, &(Arrow){rect, side}, color);
}

/* Two strokes through three points, which are shares of `rect`. */
typedef struct {
    Rect rect;
    float points[6], thickness;
} Tick;

static float tick_coverage(const void *shape, int pixel_x, int pixel_y) {
    const Tick *tick = shape;
    float size = (float)tick->rect.width, x = ((float)(pixel_x - tick->rect.x) + 0.5f) / size,
          y = ((float)(pixel_y - tick->rect.y) + 0.5f) / size;
    return (tick->thickness / 2 - sqrtf(fminf(segment_distance_squared(tick->points, x, y),
                                              segment_distance_squared(tick->points + 2, x, y)))) *
               size +
           0.5f;
}

static void paint_framed(const Canvas *canvas, Rounded shape, Color inside, Color edge) {
    Rounded hole = rounded_grown(&shape, -1);
    canvas_fill_rounded(canvas, &shape, NULL, inside);
    canvas_fill_rounded(canvas, &shape, &hole, edge);
}

static Rect square_in(Rect rect, int side) {
    return (Rect){rect.x + (rect.width - side) / 2, rect.y + (rect.height - side) / 2, side, side};
}

static void paint_choice(const Canvas *canvas, Rect rect, bool is_radio, bool is_checked, Color accent,
                         Color edge) {
    Rounded dot = rounded_fully(rect_grown(rect, -(rect.width + 2) / 5));
    paint_framed(canvas, is_radio ? rounded_fully(rect) : rounded_evenly(rect, 2),
                 is_checked && !is_radio ? accent : COLOR_WHITE, is_checked ? accent : edge);
    if (is_checked && is_radio)
        canvas_fill_rounded(canvas, &dot, NULL, accent);
    else if (is_checked)
        canvas_fill_where(canvas, rect, tick_coverage,
                          &(Tick){rect, {0.22f, 0.52f, 0.4f, 0.7f, 0.78f, 0.24f}, 0.16f}, COLOR_WHITE);
}

static void paint_level(const Canvas *canvas, const Marks *marks, NodeId element, Rect rect, bool is_slider,
                        Color accent) {
    double share = state_level(marks, element, is_slider);
    int thumb = is_slider ? int_min(rect.height, rect.width) : 0,
        filled = thumb / 2 + (int)(share * (rect.width - thumb));
    Rounded track = rounded_evenly((Rect){rect.x, rect.y + rect.height / 4, rect.width, rect.height / 2},
                                   rect.height / 4);
    Rounded dot = rounded_fully(square_in((Rect){rect.x + filled, rect.y, 0, rect.height}, thumb));
    Canvas part = canvas_clipped(canvas, (Rect){rect.x, rect.y, filled, rect.height});
    paint_framed(canvas, track, TRACK_COLOR, 0xFFB2B2B2u);
    canvas_fill_rounded(&part, &track, NULL, accent);
    canvas_fill_rounded(canvas, &dot, NULL, accent);
}

bool widget_replaces_box(const Style *style) {
    return style_widget(style) > WIDGET_FIELD && style->widget != WIDGET_MENU;
}

void widget_paint(const Layout *layout, const Canvas *canvas, const Box *box) {
    const Style *style = box_style(layout, box);
    Rect rect = area_snapped(box->area);
    bool is_disabled = state_is_disabled(layout->tree, box->node);
    Color accent = is_disabled                            ? DISABLED_COLOR
                   : style->accent_color == COLOR_KEYWORD ? ACCENT_COLOR
                                                          : style_color(style, style->accent_color);
    Rounded thumb = rounded_fully(rect);
    int side = (int)(16 * layout->cascade->rules->device.zoom);
    Rect end = square_in(
        (Rect){style->is_rtl ? rect.x + 1 : rect_right(rect) - side - 1, rect.y, side, rect.height}, side);
    if (style->widget == WIDGET_MENU)
        canvas_fill_where(canvas, end, tick_coverage,
                          &(Tick){end, {0.27f, 0.38f, 0.5f, 0.62f, 0.73f, 0.38f}, 0.125f}, style->color);
    else if (style->widget == WIDGET_THUMB)
        canvas_fill_rounded(canvas, &thumb, NULL, accent);
    else if (style->widget >= WIDGET_SLIDER)
        paint_level(canvas, layout_marks(layout), box->node, rect, style->widget == WIDGET_SLIDER, accent);
    else
        paint_choice(canvas, square_in(rect, int_min(rect.width, rect.height)), style->widget == WIDGET_RADIO,
                     state_is_checked(layout_marks(layout), box->node), accent,
                     is_disabled ? DISABLED_COLOR : EDGE_COLOR);
}

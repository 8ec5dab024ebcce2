#include "view/panel.h"

#include "base/utf8.h"
#include "paint/words.h"
#include "view/chrome.h"

#define PANEL_COLOR 0xFFD5DAE1u
#define PRESSED_COLOR 0xFF9FB3C8u
#define INK_COLOR 0xFF1F2933u
#define LIT_INK_COLOR 0xFFFFFFFFu

static int gap_of(const Panel *panel) {
    return int_max(2, panel->row_height / 18);
}

void panel_begin(Panel *panel, Size screen, int rows) {
    panel->count = 0;
    panel->row_height = int_min(chrome_finger(screen) * 5 / 4, screen.height * 3 / 5 / int_max(rows, 5));
    int height = rows * panel->row_height + 2 * gap_of(panel);
    panel->rect = (Rect){0, screen.height - height, screen.width, height};
}

void panel_add(Panel *panel, int row, double from, double to, Slice label, int action, CapLook look) {
    if (panel->count == COUNT_OF(panel->caps))
        return;
    int width = int_min(panel->rect.width - 2 * gap_of(panel), 18 * panel->row_height);
    int left = (panel->rect.width - width) / 2, top = panel->rect.y + gap_of(panel) + row * panel->row_height;
    Cap *cap = &panel->caps[panel->count++];
    cap->rect =
        rect_from_edges(left + (int)(from * width), top, left + (int)(to * width), top + panel->row_height);
    cap->action = action;
    cap->look = look;
    label = slice_head(label, sizeof cap->label - 1);
    string_set(cap->label, sizeof cap->label, slice_head(label, utf8_valid_length(label)));
}

const Cap *panel_cap_at(const Panel *panel, Point point) {
    for (int i = 0; i < panel->count; i++)
        if (panel->caps[i].action && rect_contains(panel->caps[i].rect, point))
            return &panel->caps[i];
    return NULL;
}

static void paint_cap(const Panel *panel, const Cap *cap, const Canvas *canvas, const Typesetter *typesetter,
                      bool is_pressed) {
    static const Color fills[] = {
        [CAP_PLAIN] = 0xFFFFFFFF, [CAP_DIM] = 0xFFB4BDC9, [CAP_LIT] = 0xFF1F66C2, [CAP_FLAT] = PANEL_COLOR};
    Rect face = rect_grown(cap->rect, -gap_of(panel));
    Rounded shape = rounded_evenly(face, panel->row_height / 8);
    Canvas own = canvas_clipped(canvas, face);
    canvas_fill_rounded(&own, &shape, NULL, is_pressed ? PRESSED_COLOR : fills[cap->look]);
    Slice label = slice_of(cap->label);
    int size = panel->row_height *
               (cap->look == CAP_DIM && label.length > 1 && ascii_is_alphanumeric(label.data[1]) ? 32 : 42) /
               100;
    TextPen pen = {.font = words_font(typesetter, (float)size, 400),
                   .color = cap->look == CAP_LIT ? LIT_INK_COLOR : INK_COLOR,
                   .baseline = face.y + face.height / 2 + size * 7 / 20,
                   .is_rtl = unicode_is_right_to_left(utf8_first(label))};
    double spare = face.width - words_width(typesetter, pen.font, label), margin = spare > 0 ? spare / 2 : 0;
    pen.x = pen.is_rtl ? rect_right(face) - margin : face.x + margin;
    canvas_draw_text(&own, typesetter, &pen, label);
}

void panel_paint(const Panel *panel, const Canvas *canvas, const Typesetter *typesetter, Rect pressed) {
    canvas_fill(canvas, panel->rect, PANEL_COLOR);
    for (const Cap *cap = panel->caps; cap < panel->caps + panel->count; cap++)
        if (rect_overlaps(cap->rect, canvas->clip))
            paint_cap(panel, cap, canvas, typesetter, rect_equal(cap->rect, pressed));
}

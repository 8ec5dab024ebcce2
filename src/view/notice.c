#include "view/notice.h"

#include "paint/words.h"
#include "view/chrome.h"

#include <math.h>

#define PANEL_COLOR 0xF2323F4Bu
#define TEXT_COLOR 0xFFF5F7FAu
enum { MOST_LINES = 48, SMALLEST_TYPE = 11 };

typedef struct {
    FontId font;
    int size, count, width, height;
    struct {
        Slice text;
        int top;
    } lines[MOST_LINES];
    bool is_whole;
} SetText;

static void set_text(SetText *set, const Typesetter *typesetter, Size viewport, Slice text, int size) {
    *set = (SetText){.font = words_font(typesetter, (float)size, 400), .size = size};
    int line_height = size * 4 / 3, room = viewport.height - size * 7 / 2;
    while (text.length) {
        Slice paragraph = slice_trim(slice_cut(&text, '\n'));
        set->height += set->count ? size / 2 : 0;
        while (paragraph.length) {
            if (set->count == MOST_LINES || (set->count && set->height + line_height > room)) {
                set->lines[set->count - 1].text = SLICE("\u2026 and more, which \"placard check\" lists.");
                return;
            }
            Slice line = words_cut_line(typesetter, set->font, &paragraph, viewport.width - 4.0 * size);
            set->lines[set->count].text = line;
            set->lines[set->count++].top = set->height;
            set->width = int_max(set->width, (int)ceil(words_width(typesetter, set->font, line)));
            set->height += line_height;
        }
    }
    set->is_whole = true;
}

Rect notice_paint(const Canvas *canvas, const Typesetter *typesetter, Size viewport, Slice text) {
    SetText set;
    /* A long list is set smaller, so that it can be read all at once. */
    int size = chrome_finger(viewport) * 4 / 11;
    while (set_text(&set, typesetter, viewport, text, size), !set.is_whole && size > SMALLEST_TYPE)
        size = int_max(SMALLEST_TYPE, size * 7 / 8);
    int height = set.height + size * 3 / 2;
    Rect rect = {(viewport.width - set.width) / 2 - size, viewport.height - size - height,
                 set.width + 2 * size, height};
    if (!canvas)
        return rect;
    Rounded panel = rounded_evenly(rect, size * 2 / 3);
    Canvas own = canvas_clipped(canvas, rect);
    canvas_fill_rounded(&own, &panel, NULL, PANEL_COLOR);
    for (int i = 0; i < set.count; i++) {
        TextPen pen = {.font = set.font,
                       .color = TEXT_COLOR,
                       .x = rect.x + size,
                       .baseline = rect.y + size * 7 / 4 + set.lines[i].top};
        canvas_draw_text(&own, typesetter, &pen, set.lines[i].text);
    }
    return rect;
}

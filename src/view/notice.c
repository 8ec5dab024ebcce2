#include "view/notice.h"

#include "media/qr.h"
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

static void paint_text(const Canvas *canvas, const Typesetter *typesetter, const SetText *set, Point corner) {
    for (int i = 0; i < set->count; i++) {
        TextPen pen = {.font = set->font,
                       .color = TEXT_COLOR,
                       .x = corner.x,
                       .baseline = corner.y + set->size + set->lines[i].top};
        canvas_draw_text(canvas, typesetter, &pen, set->lines[i].text);
    }
}

/* Each module takes whole pixels, so that a phone reads it easily. */
static int side_of_code(const Bitmap *code, Size viewport) {
    return code->pixels
               ? int_max(1, int_min(viewport.width, viewport.height) * 2 / 5 / code->width) * code->width
               : 0;
}

Rect notice_paint(const Canvas *canvas, const Typesetter *typesetter, Size viewport, Slice text, Slice code) {
    uint32_t pixels[100 * 100];
    Arena memory = arena_over(pixels, sizeof pixels, "", &(Ledger){0});
    Picture picture = {qr_draw(code, &memory), .is_opaque = true, .is_pixelated = true};
    char buffer[NOTICE_BYTES];
    Writer words = writer_over(buffer, sizeof buffer);
    writer_put(&words, text);
    writer_put_string(&words, picture.bitmap.pixels ? "\nScan the code to take it to your phone." : "");
    SetText set;
    /* A long list is set smaller, so that it can be read all at once. */
    int size = chrome_finger(viewport) * 4 / 11, side = side_of_code(&picture.bitmap, viewport),
        indent = side ? side + size : 0;
    Size room = {viewport.width - indent, viewport.height};
    while (set_text(&set, typesetter, room, writer_text(&words), size), !set.is_whole && size > SMALLEST_TYPE)
        size = int_max(SMALLEST_TYPE, size * 7 / 8);
    int width = indent + set.width, height = int_max(set.height, side), margin = size * 3 / 4;
    Rect rect = {(viewport.width - width) / 2 - size, viewport.height - size - height - size * 3 / 2,
                 width + 2 * size, height + size * 3 / 2};
    if (canvas) {
        Rounded panel = rounded_evenly(rect, size * 2 / 3);
        Canvas own = canvas_clipped(canvas, rect);
        canvas_fill_rounded(&own, &panel, NULL, PANEL_COLOR);
        canvas_draw_picture(&own, &picture, (Rect){rect.x + margin, rect.y + margin, side, side}, NULL);
        paint_text(&own, typesetter, &set,
                   (Point){rect.x + size + indent, rect.y + margin + (height - set.height) / 2});
    }
    arena_hand_back(&memory);
    return rect;
}

#include "view/alert.h"

#include "paint/words.h"

#define GROUND_COLOR 0xFFB3121Bu

typedef struct {
    FontId font;
    int size, line_height, line_count;
    bool cuts_word;
} Setting;

static Setting set_at(const Typesetter *typesetter, Slice text, int size, int width) {
    Setting set = {words_font(typesetter, (float)size, 700), size, size * 5 / 4, 0, false};
    while (text.length) {
        Slice line = words_cut_line(typesetter, set.font, &text, width);
        /* Chinese and Japanese have no spaces, and may be cut anywhere. */
        bool is_ideographic = text.length && (uint8_t)text.data[0] >= 0xE3;
        set.cuts_word |= text.length && slice_end(line) == text.data && !is_ideographic;
        set.line_count++;
    }
    return set;
}

static Setting largest_setting(const Typesetter *typesetter, Slice text, Size room) {
    enum { SMALLEST_TYPE = 8 };
    /* A very long word, as a URL is, must not make all the rest small. */
    int whole_words_from = room.height / 10;
    for (int size = int_min(room.height / 3, LIMIT_FONT_SIZE);; size = size * 7 / 8) {
        Setting set = set_at(typesetter, text, int_max(size, SMALLEST_TYPE), room.width);
        bool fits =
            set.line_count * set.line_height <= room.height && (!set.cuts_word || size < whole_words_from);
        if (fits || size <= SMALLEST_TYPE)
            return set;
    }
}

void alert_paint(const Canvas *canvas, const Typesetter *typesetter, Size screen, Slice text) {
    Size room = {screen.width * 7 / 8, screen.height * 7 / 8};
    Setting set = largest_setting(typesetter, text = slice_trim(text), room);
    canvas_fill(canvas, canvas->clip, GROUND_COLOR);
    int top = (screen.height - set.line_count * set.line_height) / 2;
    for (; text.length; top += set.line_height) {
        Slice line = words_cut_line(typesetter, set.font, &text, room.width);
        TextPen pen = {.font = set.font,
                       .color = COLOR_WHITE,
                       .x = (screen.width - words_width(typesetter, set.font, line)) / 2,
                       .baseline = top + set.size};
        words_paint_line(canvas, typesetter, &pen, line);
    }
}

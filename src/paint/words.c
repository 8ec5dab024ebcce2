#include "paint/words.h"

#include "base/utf8.h"
#include "text/direction.h"
#include "text/shaping.h"

FontId words_font(const Typesetter *typesetter, float size, int weight) {
    FontRequest request = {.families = SLICE("sans-serif"), .size = size, .weight = weight};
    return fonts_choose(typesetter->fonts, &request).id;
}

double words_width(const Typesetter *typesetter, FontId font, Slice text) {
    return shaping_walk(typesetter->fonts, font, text, 0, NULL);
}

Slice words_cut_line(const Typesetter *typesetter, FontId font, Slice *text, double room) {
    Slice line = slice_head(*text, 0);
    for (Slice rest = *text, word; (word = slice_cut_word(&rest)).length;) {
        Slice longer = slice_between(text->data, slice_end(word));
        if (words_width(typesetter, font, longer) > room)
            break;
        line = longer;
    }
    for (Slice rest = line.length ? SLICE("") : *text; rest.length;) {
        utf8_cut(&rest);
        Slice longer = slice_between(text->data, rest.data);
        if (line.length && words_width(typesetter, font, longer) > room)
            break;
        line = longer;
    }
    *text = slice_trim_start(slice_skip(*text, line.length));
    return line;
}

enum { MOST_CHARACTERS = 256 };

typedef struct {
    uint32_t characters[MOST_CHARACTERS];
    uint8_t levels[MOST_CHARACTERS];
    const char *starts[MOST_CHARACTERS + 1];
    size_t count;
} Line;

static void paint_run(const Canvas *canvas, const Typesetter *typesetter, TextPen *pen, Slice run,
                      bool is_rtl) {
    TextPen own = *pen;
    pen->x += words_width(typesetter, pen->font, run);
    own.has_direction = true;
    own.is_rtl = is_rtl;
    own.x = is_rtl ? pen->x : own.x;
    canvas_draw_text(canvas, typesetter, &own, run);
}

/* Paints the characters from `first` up to `end`, none of which is below `level` (UAX 9, L2). */
static void paint_level(const Canvas *canvas, const Typesetter *typesetter, TextPen *pen, const Line *line,
                        size_t first, size_t end, uint8_t level) {
    bool is_reversed = level % 2;
    while (first < end) {
        size_t from = is_reversed ? end - 1 : first, to = from + 1;
        bool is_nested = line->levels[from] > level;
        while (is_reversed && from > first && (line->levels[from - 1] > level) == is_nested)
            from--;
        while (!is_reversed && to < end && (line->levels[to] > level) == is_nested)
            to++;
        if (is_nested)
            paint_level(canvas, typesetter, pen, line, from, to, (uint8_t)(level + 1));
        else
            paint_run(canvas, typesetter, pen, slice_between(line->starts[from], line->starts[to]),
                      is_reversed);
        first = is_reversed ? first : to;
        end = is_reversed ? from : end;
    }
}

void words_paint_line(const Canvas *canvas, const Typesetter *typesetter, const TextPen *pen, Slice text) {
    enum { FIRST_HEBREW = 0x590, AFTER_ARABIC = 0x900 };
    Line line = {.starts = {text.data}};
    bool has_rtl = false;
    for (Slice rest = text; rest.length && line.count < MOST_CHARACTERS;) {
        uint32_t character = line.characters[line.count] = utf8_cut(&rest);
        line.starts[++line.count] = rest.data;
        has_rtl |= character >= FIRST_HEBREW && character < AFTER_ARABIC;
    }
    if (!has_rtl) {
        canvas_draw_text(canvas, typesetter, pen, text);
        return;
    }
    TextPen moving = *pen;
    direction_levels(typesetter->fonts, line.characters, line.count, true, line.levels);
    paint_level(canvas, typesetter, &moving, &line, 0, line.count, 1);
}

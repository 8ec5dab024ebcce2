#include "paint/text_lines.h"

#include <math.h>

typedef struct {
    Rect rect;
    float length, height; /* of one wave */
} Wave;

static float wave_coverage(const void *shape, int x, int y) {
    const Wave *wave = shape;
    float turn = 2 * (float)M_PI / wave->length, angle = ((float)(x - wave->rect.x) + 0.5f) * turn;
    float half = (float)wave->rect.height / 2,
          middle = (float)wave->rect.y + half + wave->height * sinf(angle);
    return half + 0.5f - fabsf((float)y + 0.5f - middle) / hypotf(1, wave->height * turn * cosf(angle));
}

/* It starts and ends with a whole dash, and the gaps give way to fit. */
static void paint_dashes(const Canvas *canvas, Rect rect, bool is_dotted, Color color) {
    int thickness = rect.height, dash = is_dotted ? thickness : thickness * (thickness >= 3 ? 2 : 3);
    int gap = is_dotted || thickness >= 3 ? thickness : 2 * thickness;
    int count = int_max(2, (int)lround((double)(rect.width + gap) / (dash + gap)));
    double period = fmax(1, (double)(rect.width - dash) / (count - 1));
    int first = int_max(0, (int)((canvas->clip.x - rect.x) / period) - 1);
    for (int i = first; i < count && rect.x + i * period <= rect_right(canvas->clip); i++) {
        Rect piece = {rect.x + (int)lround(i * period), rect.y, dash, thickness};
        Rounded dot = rounded_fully(piece);
        if (is_dotted && thickness > 3)
            canvas_fill_rounded(canvas, &dot, NULL, color);
        else
            canvas_fill(canvas, rect_intersection(piece, rect), color);
    }
}

/* `outwards` is 1 for a line that a second one would lie below, and else -1. */
static void paint_line(const Canvas *canvas, Rect rect, unsigned style, int outwards, Color color) {
    Rect second = rect_moved(rect, 0, outwards * (rect.height + 1));
    Wave wave = {second, 3 + 4.0f * (float)rect.height, 0.5f + 0.85f * (float)rect.height};
    if (style == LINE_WAVY)
        canvas_fill_where(canvas, (Rect){rect.x, second.y - rect.height - 2, rect.width, 3 * rect.height + 4},
                          wave_coverage, &wave, color);
    else if (style >= LINE_DOTTED)
        paint_dashes(canvas, rect, style == LINE_DOTTED, color);
    else
        canvas_fill(canvas, rect, color);
    if (style == LINE_DOUBLE)
        canvas_fill(canvas, second, color);
}

static void paint_lines_down(const Canvas *canvas, const Style *style, Rect rect, unsigned lines,
                             int thickness) {
    int under = style_lettering(style) ? 0 : length_round(style->font.descent) - 1;
    const int offsets[] = {under - thickness, rect.width, (rect.width - thickness) / 2};
    for (int line = 0; line < 3; line++) {
        int offset = style->writing_mode == WRITING_SIDEWAYS_UP ? rect.width - thickness - offsets[line]
                                                                : offsets[line];
        if (lines >> line & 1)
            canvas_fill(canvas, (Rect){rect.x + offset, rect.y, thickness, rect.height},
                        style->line_colors[line]);
    }
}

void text_lines_paint(const Canvas *canvas, const Style *style, Rect rect, unsigned lines) {
    lines &= style->lines;
    if (!lines)
        return;
    double exact = style->line_look.thickness
                       ? fmin(LIMIT_FONT_SIZE / 4.0, length_round(style->line_look.thickness))
                       : style->font_size.pixels / 10;
    int thickness = int_max(1, (int)exact), ascent = length_round(style->font.ascent);
    if (style->writing_mode) {
        paint_lines_down(canvas, style, rect, lines, thickness);
        return;
    }
    int below = style->line_look.offset == LENGTH_MAX ? int_max(1, (int)ceil(exact / 2))
                                                      : length_round(style->line_look.offset);
    const int offsets[] = {ascent + below, -thickness, (int)lround(2.0 * ascent / 3 - exact / 2)};
    for (int line = 0; line < 3; line++)
        for (int copy = 0; lines >> line & 1 && copy < (line ? 1 : int_clamp(style->underlines, 1, 4));
             copy++)
            paint_line(canvas,
                       (Rect){rect.x, rect.y + offsets[line] + 2 * thickness * copy, rect.width, thickness},
                       style->line_look.style, line == 1 ? -1 : 1, style->line_colors[line]);
}

#include "graphics/paint/text_lines.h"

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

typedef struct {
    const Canvas *canvas;
    const TextRun *run;
    const Style *style;
    Rect rect;
    int done; /* how far it has come, from the left or from the right */
} Underline;

static void underline_up_to(Underline *underline, int x) {
    Rect rect = underline->rect;
    int left = int_min(x, underline->done), right = int_max(x, underline->done);
    Canvas part = canvas_clipped(
        underline->canvas, (Rect){left, rect.y - 4 * rect.height - 4, right - left, 9 * rect.height + 8});
    if ((x > underline->done) != underline->run->pen->is_rtl)
        paint_line(&part, rect, underline->style->line_look.style, 1, underline->style->line_colors[0]);
}

static void leave_gap(void *context, const Glyph *glyph) {
    enum { INK = 64, WIDEST_GAP = 13, FIRST_IDEOGRAPH = 0x2E80 };
    Underline *underline = context;
    const TextPen *pen = underline->run->pen;
    const Typesetter *typesetter = underline->run->typesetter;
    if (glyph->size < 1 || glyph->character == '/' || glyph->character == '_' ||
        glyph->character >= FIRST_IDEOGRAPH)
        return;
    GlyphMask mask =
        glyph_cache_get(typesetter->glyphs, &typesetter->fonts->fonts[pen->font], glyph, pen->x + glyph->x);
    Rect whole = rect_moved(mask.rect, 0, pen->baseline),
         crossing = rect_intersection(whole, underline->rect), gap = {0};
    for (int y = crossing.y; mask.coverage && y < rect_bottom(crossing); y++)
        for (int x = crossing.x; x < rect_right(crossing); x++)
            if (mask.coverage[(y - whole.y) * whole.width + x - whole.x] > INK)
                gap = rect_union(gap, (Rect){x, y, 1, 1});
    if (rect_is_empty(gap))
        return;
    gap = rect_grown(gap, int_min(underline->rect.height, WIDEST_GAP));
    underline_up_to(underline, pen->is_rtl ? rect_right(gap) : gap.x);
    underline->done =
        pen->is_rtl ? int_min(underline->done, gap.x) : int_max(underline->done, rect_right(gap));
}

/* It gives way to descenders. */
static void paint_underline(const Canvas *canvas, const Style *style, const TextRun *run, Rect rect) {
    const TextPen *pen = run->pen;
    Underline underline = {canvas, run, style, rect, pen->is_rtl ? rect_right(rect) : rect.x};
    if (!style->crosses_ink && rect_overlaps(canvas->clip, rect_grown(rect, 4 * rect.height + 4)))
        shaping_walk(run->typesetter->fonts, pen->font, run->text, 0,
                     &(GlyphWalk){pen->per_letter, pen->per_space, leave_gap, &underline, pen->is_rtl,
                                  pen->has_direction});
    underline_up_to(&underline, pen->is_rtl ? rect.x : rect_right(rect));
}

void text_lines_paint(const Canvas *canvas, const Style *style, const TextRun *run, Rect rect,
                      unsigned lines) {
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
    for (int copy = 0; lines & LINE_UNDER && copy < int_clamp(style->underlines, 1, 4); copy++)
        paint_underline(canvas, style, run,
                        (Rect){rect.x, rect.y + offsets[0] + 2 * thickness * copy, rect.width, thickness});
    for (int line = 1; line < 3; line++)
        if (lines >> line & 1)
            paint_line(canvas, (Rect){rect.x, rect.y + offsets[line], rect.width, thickness},
                       style->line_look.style, line == 1 ? -1 : 1, style->line_colors[line]);
}

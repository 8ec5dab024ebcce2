#include "graphics/paint/glyphs.h"

#include "graphics/paint/pixels.h"

#include <math.h>

typedef struct {
    const Canvas *canvas;
    const Typesetter *typesetter;
    const TextPen *pen;
    Color color;
} TextDrawing;

static GlyphMask mask_of(const TextDrawing *drawing, const Glyph *glyph, double x) {
    GlyphCache *glyphs = drawing->typesetter->glyphs;
    const Font *font = &drawing->typesetter->fonts->fonts[drawing->pen->font];
    if (drawing->pen->blur)
        return glyph_cache_get_blurred(glyphs, font, glyph, x, drawing->pen->blur);
    if (drawing->pen->stroke > 0)
        return glyph_cache_get_stroked(glyphs, glyph, x, drawing->pen->stroke);
    return glyph_cache_get(glyphs, font, glyph, x);
}

static void draw_mask(const TextDrawing *drawing, GlyphMask mask, int baseline) {
    const Canvas *canvas = drawing->canvas;
    Rect whole = rect_moved(mask.rect, 0, baseline), area = rect_intersection(whole, canvas->clip);
    for (int y = area.y; y < rect_bottom(area); y++) {
        ptrdiff_t offset = (ptrdiff_t)(y - whole.y) * whole.width + area.x - whole.x;
        if (mask.pixels)
            pixels_blend_over(canvas_pixel(canvas, area.x, y), mask.pixels + offset, area.width);
        else
            pixels_blend_mask(canvas_pixel(canvas, area.x, y), mask.coverage + offset, area.width,
                              drawing->color);
    }
}

static void draw_glyph(void *context, const Glyph *glyph) {
    const TextDrawing *drawing = context;
    Rect clip = drawing->canvas->clip;
    double x = drawing->pen->x + glyph->x, reach = 4.0 * glyph->size + 2 + drawing->pen->blur;
    if (x + reach >= clip.x && x - reach <= rect_right(clip) && glyph->size >= 1)
        draw_mask(drawing, mask_of(drawing, glyph, x), drawing->pen->baseline);
}

/* By a quarter turn: to the right on a line that runs down, and else to the left. */
static void draw_turned_mask(const TextDrawing *drawing, GlyphMask mask, bool runs_up) {
    Rect own = mask.rect;
    int baseline = drawing->pen->baseline;
    Rect whole = runs_up ? (Rect){baseline + own.y, -rect_right(own), own.height, own.width}
                         : (Rect){baseline - rect_bottom(own), own.x, own.height, own.width};
    Rect area = rect_intersection(whole, drawing->canvas->clip);
    for (int y = area.y; y < rect_bottom(area); y++) {
        for (int x = area.x; x < rect_right(area); x++) {
            ptrdiff_t at = (ptrdiff_t)(rect_right(whole) - 1 - x) * own.width + y - whole.y;
            at = runs_up ? (ptrdiff_t)own.width * own.height - 1 - at : at;
            if (mask.pixels)
                pixels_blend_over(canvas_pixel(drawing->canvas, x, y), mask.pixels + at, 1);
            else
                pixels_blend_mask(canvas_pixel(drawing->canvas, x, y), mask.coverage + at, 1, drawing->color);
        }
    }
}

static void draw_glyph_down(void *context, const Glyph *glyph) {
    const TextDrawing *drawing = context;
    const TextPen *pen = drawing->pen;
    Rect clip = drawing->canvas->clip;
    bool runs_up = pen->runs == RUNS_UP;
    double y = pen->x + (runs_up ? -glyph->x : glyph->x), reach = 4.0 * glyph->size + 2 + pen->blur;
    if (y + reach < clip.y || y - reach > rect_bottom(clip) || glyph->size < 1)
        return;
    if (glyph->is_upright) {
        Glyph level = *glyph;
        level.y = 0;
        draw_mask(drawing, mask_of(drawing, &level, pen->middle + glyph->y), (int)lround(y));
    } else {
        draw_turned_mask(drawing, mask_of(drawing, glyph, runs_up ? -y : y), runs_up);
    }
}

double canvas_draw_text(const Canvas *canvas, const Typesetter *typesetter, const TextPen *pen, Slice text) {
    TextDrawing drawing = {canvas, typesetter, pen, canvas_corrected(canvas, pen->color)};
    return shaping_walk(typesetter->fonts, pen->font, text, 0,
                        &(GlyphWalk){pen->per_letter, pen->per_space,
                                     pen->runs ? draw_glyph_down : draw_glyph, &drawing, pen->is_rtl,
                                     pen->has_direction});
}

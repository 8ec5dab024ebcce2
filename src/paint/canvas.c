#include "paint/canvas.h"

#include "paint/pixels.h"

#include <math.h>

enum { RUN = 256 };

Color canvas_corrected(const Canvas *canvas, Color color) {
    const uint8_t *gamma = canvas->gamma;
    return color_with_alpha(
        color_from_rgb(gamma[color >> 16 & 255], gamma[color >> 8 & 255], gamma[color & 255]),
        color_alpha(color));
}

void canvas_fill(const Canvas *canvas, Rect rect, Color color) {
    rect = rect_intersection(rect, canvas->clip);
    color = canvas_corrected(canvas, color);
    for (int y = rect.y; y < rect_bottom(rect) && color_alpha(color); y++)
        (color_alpha(color) == 255 ? pixels_fill : pixels_blend_color)(canvas_pixel(canvas, rect.x, y),
                                                                       rect.width, color);
}

void canvas_fill_where(const Canvas *canvas, Rect rect, Coverage coverage, const void *shape, Color color) {
    canvas_fill_framed(canvas, rect, (Rect){0}, coverage, shape, color);
}

static bool repeats_last(int position, int first, int even_start, int even_length) {
    return position > first && position > even_start && position < even_start + even_length;
}

void canvas_fill_framed(const Canvas *canvas, Rect rect, Rect even, Coverage coverage, const void *shape,
                        Color color) {
    rect = rect_intersection(rect, canvas->clip);
    color = canvas_corrected(canvas, color);
    for (int x = rect.x; x < rect_right(rect); x += RUN) {
        uint8_t mask[RUN];
        int count = int_min(RUN, rect_right(rect) - x);
        for (int y = rect.y; y < rect_bottom(rect); y++) {
            for (int i = 0; i < count && !repeats_last(y, rect.y, even.y, even.height); i++)
                mask[i] = repeats_last(x + i, x, even.x, even.width)
                              ? mask[i - 1]
                              : (uint8_t)int_clamp((int)(coverage(shape, x + i, y) * 255 + 0.5f), 0, 255);
            pixels_blend_mask(canvas_pixel(canvas, x, y), mask, count, color);
        }
    }
}

static float ring_coverage(const void *shapes, int x, int y) {
    const Rounded *const *pair = shapes;
    return rounded_coverage(pair[0], x, y) - (pair[1] ? rounded_coverage(pair[1], x, y) : 0);
}

/* Only the corners of a solid shape need working out pixel by pixel. */
static void fill_end(const Canvas *canvas, Rect end, const Rounded *const pair[2], Color color) {
    Rect straight = rounded_within_corners(pair[0]);
    if (pair[1]) {
        canvas_fill_framed(canvas, end, rect_overlap(straight, rounded_within_corners(pair[1])),
                           ring_coverage, (const void *)pair, color);
        return;
    }
    int top = straight.y, bottom = int_max(top, rect_bottom(straight));
    canvas_fill_where(canvas, rect_from_edges(end.x, end.y, rect_right(end), top), ring_coverage,
                      (const void *)pair, color);
    canvas_fill(canvas, rect_from_edges(end.x, top, rect_right(end), bottom), color);
    canvas_fill_where(canvas, rect_from_edges(end.x, bottom, rect_right(end), rect_bottom(end)),
                      ring_coverage, (const void *)pair, color);
}

void canvas_fill_rounded(const Canvas *canvas, const Rounded *shape, const Rounded *hole, Color color) {
    const Rounded *pair[] = {shape, hole};
    Rect rect = shape->rect, middle = rect_intersection(rect, rounded_between_corners(shape));
    if (hole)
        middle = rect_intersection(middle, rounded_between_corners(hole));
    if (rect_is_empty(middle)) {
        canvas_fill_where(canvas, rect, ring_coverage, (const void *)pair, color);
        return;
    }
    fill_end(canvas, rect_from_edges(rect.x, rect.y, middle.x, rect_bottom(rect)), pair, color);
    fill_end(canvas, rect_from_edges(rect_right(middle), rect.y, rect_right(rect), rect_bottom(rect)), pair,
             color);
    canvas_fill(canvas,
                rect_from_edges(middle.x, rect.y, rect_right(middle), hole ? middle.y : rect_bottom(rect)),
                color);
    if (hole)
        canvas_fill(canvas,
                    rect_from_edges(middle.x, rect_bottom(middle), rect_right(middle), rect_bottom(rect)),
                    color);
}

void canvas_cut_to_shape(uint32_t *pixels, int count, const Rounded *shape, int x, int y) {
    Rect straight = rounded_within_corners(shape);
    bool is_clear_of_corners = y >= straight.y && y < rect_bottom(straight);
    Rect middle = is_clear_of_corners ? shape->rect : rounded_between_corners(shape);
    for (int i = 0; i < count; i++) {
        if (rect_contains(middle, (Point){x + i, y})) {
            i = rect_right(middle) - x - 1;
            continue;
        }
        uint32_t weight = (uint32_t)(rounded_coverage(shape, x + i, y) * 256);
        pixels[i] = ((pixels[i] & 0xFF00FF) * weight >> 8 & 0xFF00FF) |
                    ((pixels[i] >> 8 & 0xFF00FF) * weight & 0xFF00FF00);
    }
}

void canvas_shade(const Canvas *canvas,
                  void (*shade)(const void *context, uint32_t *run, int x, int y, int count),
                  const void *context, const Rounded *shape) {
    for (int y = canvas->clip.y; y < rect_bottom(canvas->clip); y++) {
        for (int x = canvas->clip.x; x < rect_right(canvas->clip); x += RUN) {
            uint32_t run[RUN];
            int count = int_min(RUN, rect_right(canvas->clip) - x);
            shade(context, run, x, y, count);
            if (!rounded_covers(shape, (Rect){x, y, count, 1}))
                canvas_cut_to_shape(run, count, shape, x, y);
            pixels_blend_over(canvas_pixel(canvas, x, y), run, count);
            if (canvas->dithers)
                pixels_dither(canvas_pixel(canvas, x, y), count, x, y);
        }
    }
}

void canvas_draw_picture(const Canvas *canvas, const Picture *picture, Rect rect, const Rounded *shape) {
    const Bitmap *source = &picture->bitmap;
    Rect area = source->pixels ? rect_intersection(rect, canvas->clip) : (Rect){0};
    bool is_stretched = source->width != rect.width || source->height != rect.height;
    bool has_corners = shape && !rounded_is_square(shape);
    for (int y = area.y; y < rect_bottom(area); y++) {
        for (int x = area.x; x < rect_right(area); x += RUN) {
            uint32_t run[RUN];
            int count = int_min(RUN, rect_right(area) - x);
            bool is_cut = has_corners && !rounded_covers(shape, (Rect){x, y, count, 1});
            const uint32_t *pixels = is_stretched ? run : bitmap_at(source, x - rect.x, y - rect.y);
            if (is_stretched)
                (picture->is_pixelated ? pixels_magnify : pixels_stretch)(
                    run, source, (Size){rect.width, rect.height}, x - rect.x, y - rect.y, count);
            else if (is_cut)
                pixels = memcpy(run, pixels, (size_t)count * sizeof *pixels);
            if (is_cut)
                canvas_cut_to_shape(run, count, shape, x, y);
            if (picture->is_opaque && !is_cut)
                memcpy(canvas_pixel(canvas, x, y), pixels, (size_t)count * sizeof *pixels);
            else
                pixels_blend_over(canvas_pixel(canvas, x, y), pixels, count);
            if (canvas->dithers && picture->is_opaque)
                pixels_dither(canvas_pixel(canvas, x, y), count, x, y);
        }
    }
}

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

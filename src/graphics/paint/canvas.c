#include "graphics/paint/canvas.h"

#include "graphics/paint/pixels.h"

#include <math.h>

enum { RUN = 256 };

Color canvas_corrected(const Canvas *canvas, Color color) {
    const uint8_t *gamma = canvas->gamma;
    return color_with_alpha(
        color_from_rgb(gamma[color >> 16 & 255], gamma[color >> 8 & 255], gamma[color & 255]),
        color_alpha(color));
}

typedef struct {
    const Canvas *canvas;
    Color color;
} Tinting;

static void tint_strip(const void *context, Rect strip) {
    const Tinting *tinting = context;
    for (int y = strip.y; y < rect_bottom(strip); y++)
        pixels_blend_color(canvas_pixel(tinting->canvas, strip.x, y), strip.width, tinting->color);
}

void canvas_fill(const Canvas *canvas, Rect rect, Color color) {
    rect = rect_intersection(rect, canvas->clip);
    color = canvas_corrected(canvas, color);
    /* This waits for the memory, so more cores would not help. */
    if (color_alpha(color) == 255)
        for (int y = rect.y; y < rect_bottom(rect); y++)
            pixels_fill(canvas_pixel(canvas, rect.x, y), rect.width, color);
    else if (color_alpha(color))
        thread_pool_share(canvas->threads, rect, tint_strip, &(Tinting){canvas, color});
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
    if (!(color >> 24))
        return;
    const Rounded *pair[] = {shape, hole};
    Rect rect = shape->rect, middle = rect_intersection(rect, rounded_between_corners(shape));
    if (hole)
        middle = rect_intersection(middle, rounded_between_corners(hole));
    if (rect_is_empty(middle)) {
        Rect even = hole ? (Rect){0} : rounded_within_corners(shape);
        canvas_fill_framed(canvas, rect, even, ring_coverage, (const void *)pair, color);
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

typedef struct {
    const Canvas *canvas;
    Shader shade;
    const void *context;
    const Rounded *shape;
} ShadedShape;

static void shade_strip(const void *context, Rect strip) {
    const ShadedShape *shaded = context;
    const Canvas *canvas = shaded->canvas;
    for (int y = strip.y; y < rect_bottom(strip); y++) {
        for (int x = strip.x; x < rect_right(strip); x += RUN) {
            uint32_t run[RUN];
            int count = int_min(RUN, rect_right(strip) - x);
            shaded->shade(shaded->context, run, x, y, count);
            if (!rounded_covers(shaded->shape, (Rect){x, y, count, 1}))
                canvas_cut_to_shape(run, count, shaded->shape, x, y);
            pixels_blend_over(canvas_pixel(canvas, x, y), run, count);
            if (canvas->dithers)
                pixels_dither(canvas_pixel(canvas, x, y), count, x, y);
        }
    }
}

void canvas_shade(const Canvas *canvas, Shader shade, const void *context, const Rounded *shape) {
    thread_pool_share(canvas->threads, canvas->clip, shade_strip,
                      &(ShadedShape){canvas, shade, context, shape});
}

typedef struct {
    const Canvas *canvas;
    const Picture *picture;
    Rect rect;
    const Rounded *corners; /* or NULL */
    bool is_stretched;
} PlacedPicture;

static void draw_picture_run(const PlacedPicture *placed, int x, int y, int count) {
    const Picture *picture = placed->picture;
    Rect rect = placed->rect;
    uint32_t run[RUN], *out = canvas_pixel(placed->canvas, x, y);
    bool is_cut = placed->corners && !rounded_covers(placed->corners, (Rect){x, y, count, 1});
    const uint32_t *pixels = placed->is_stretched ? run : bitmap_at(&picture->bitmap, x - rect.x, y - rect.y);
    if (placed->is_stretched)
        (picture->is_pixelated ? pixels_magnify : pixels_stretch)(
            run, &picture->bitmap, (Size){rect.width, rect.height}, x - rect.x, y - rect.y, count);
    else if (is_cut)
        pixels = memcpy(run, pixels, (size_t)count * sizeof *pixels);
    if (is_cut)
        canvas_cut_to_shape(run, count, placed->corners, x, y);
    if (picture->is_opaque && !is_cut)
        memcpy(out, pixels, (size_t)count * sizeof *pixels);
    else
        pixels_blend_over(out, pixels, count);
    if (placed->canvas->dithers && picture->is_opaque)
        pixels_dither(out, count, x, y);
}

static void draw_picture_strip(const void *placed, Rect strip) {
    for (int y = strip.y; y < rect_bottom(strip); y++)
        for (int x = strip.x; x < rect_right(strip); x += RUN)
            draw_picture_run(placed, x, y, int_min(RUN, rect_right(strip) - x));
}

void canvas_draw_picture(const Canvas *canvas, const Picture *picture, Rect rect, const Rounded *shape) {
    const Bitmap *source = &picture->bitmap;
    if (!source->pixels)
        return;
    PlacedPicture placed = {canvas, picture, rect, shape && !rounded_is_square(shape) ? shape : NULL,
                            source->width != rect.width || source->height != rect.height};
    bool is_copied = picture->is_opaque && !placed.is_stretched && !canvas->dithers;
    thread_pool_share(is_copied ? NULL : canvas->threads, rect_intersection(rect, canvas->clip),
                      draw_picture_strip, &placed);
}

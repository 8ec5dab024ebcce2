#include "graphics/paint/canvas.h"

#include "graphics/paint/pixels.h"
#include "graphics/paint/stretch.h"

#include <math.h>

enum { RUN = STRETCH_RUN };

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
    rect = rect_intersection(rect, canvas->clip);
    color = canvas_corrected(canvas, color);
    for (int y = rect.y; y < rect_bottom(rect); y++) {
        for (int x = rect.x; x < rect_right(rect); x += RUN) {
            uint8_t mask[RUN];
            int count = int_min(RUN, rect_right(rect) - x);
            for (int i = 0; i < count; i++)
                mask[i] = (uint8_t)int_clamp((int)(coverage(shape, x + i, y) * 255 + 0.5f), 0, 255);
            pixels_blend_mask(canvas_pixel(canvas, x, y), mask, count, color);
        }
    }
}

static void cover_ring_run(const Rounded *shape, const Rounded *hole, Rect run, uint8_t *mask) {
    uint8_t inner[RUN];
    rounded_cover_run(shape, run.x, run.y, run.width, mask);
    if (!hole || !rect_overlaps(hole->rect, run))
        return;
    rounded_cover_run(hole, run.x, run.y, run.width, inner);
    for (int i = 0; i < run.width; i++)
        mask[i] = (uint8_t)int_max(0, mask[i] - inner[i]);
}

static void fill_ring(const Canvas *canvas, Rect rect, const Rounded *shape, const Rounded *hole,
                      Color color) {
    Rect straight = rounded_within_corners(shape);
    if (hole)
        straight = rect_overlap(straight, rounded_within_corners(hole));
    rect = rect_intersection(rect, canvas->clip);
    color = canvas_corrected(canvas, color);
    for (int x = rect.x; x < rect_right(rect); x += RUN) {
        uint8_t mask[RUN];
        int count = int_min(RUN, rect_right(rect) - x);
        for (int y = rect.y; y < rect_bottom(rect); y++) {
            if (y == rect.y || !rounded_repeats_row(straight, y))
                cover_ring_run(shape, hole, (Rect){x, y, count, 1}, mask);
            pixels_blend_mask(canvas_pixel(canvas, x, y), mask, count, color);
        }
    }
}

/* Only the corners of a solid shape need a mask. */
static void fill_end(const Canvas *canvas, Rect end, const Rounded *shape, const Rounded *hole, Color color) {
    if (hole) {
        fill_ring(canvas, end, shape, hole, color);
        return;
    }
    Rect straight = rounded_within_corners(shape);
    int top = straight.y, bottom = int_max(top, rect_bottom(straight));
    fill_ring(canvas, rect_from_edges(end.x, end.y, rect_right(end), top), shape, NULL, color);
    canvas_fill(canvas, rect_from_edges(end.x, top, rect_right(end), bottom), color);
    fill_ring(canvas, rect_from_edges(end.x, bottom, rect_right(end), rect_bottom(end)), shape, NULL, color);
}

void canvas_fill_rounded(const Canvas *canvas, const Rounded *shape, const Rounded *hole, Color color) {
    if (!(color >> 24))
        return;
    Rect rect = shape->rect, middle = rect_intersection(rect, rounded_between_corners(shape));
    if (hole)
        middle = rect_intersection(middle, rounded_between_corners(hole));
    if (rect_is_empty(middle)) {
        fill_ring(canvas, rect, shape, hole, color);
        return;
    }
    fill_end(canvas, rect_from_edges(rect.x, rect.y, middle.x, rect_bottom(rect)), shape, hole, color);
    fill_end(canvas, rect_from_edges(rect_right(middle), rect.y, rect_right(rect), rect_bottom(rect)), shape,
             hole, color);
    canvas_fill(canvas,
                rect_from_edges(middle.x, rect.y, rect_right(middle), hole ? middle.y : rect_bottom(rect)),
                color);
    if (hole)
        canvas_fill(canvas,
                    rect_from_edges(middle.x, rect_bottom(middle), rect_right(middle), rect_bottom(rect)),
                    color);
}

void canvas_cut_to_shape(uint32_t *pixels, int count, const Rounded *shape, int x, int y) {
    for (int i = 0; i < count; i += RUN) {
        uint8_t kept[RUN];
        int length = int_min(RUN, count - i);
        if (rounded_covers(shape, (Rect){x + i, y, length, 1}))
            continue;
        rounded_cover_run(shape, x + i, y, length, kept);
        pixels_keep(pixels + i, kept, length);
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
} PlacedPicture;

static void draw_picture_run(const PlacedPicture *placed, const uint32_t *pixels, int x, int y, int count) {
    bool is_opaque = placed->picture->is_opaque;
    uint32_t cut[RUN], *out = canvas_pixel(placed->canvas, x, y);
    bool is_cut = placed->corners && !rounded_covers(placed->corners, (Rect){x, y, count, 1});
    if (is_cut) {
        pixels = memcpy(cut, pixels, (size_t)count * sizeof *pixels);
        canvas_cut_to_shape(cut, count, placed->corners, x, y);
    }
    if (is_opaque && !is_cut)
        memcpy(out, pixels, (size_t)count * sizeof *pixels);
    else
        pixels_blend_over(out, pixels, count);
    if (placed->canvas->dithers && is_opaque)
        pixels_dither(out, count, x, y);
}

static void copy_picture_strip(const PlacedPicture *placed, Rect strip) {
    for (int y = strip.y; y < rect_bottom(strip); y++)
        memcpy(canvas_pixel(placed->canvas, strip.x, y),
               bitmap_at(&placed->picture->bitmap, strip.x - placed->rect.x, y - placed->rect.y),
               (size_t)strip.width * sizeof(uint32_t));
}

static void draw_picture_strip(const void *context, Rect strip) {
    const PlacedPicture *placed = context;
    for (int y = strip.y; y < rect_bottom(strip); y++)
        for (int x = strip.x; x < rect_right(strip); x += RUN)
            draw_picture_run(placed,
                             bitmap_at(&placed->picture->bitmap, x - placed->rect.x, y - placed->rect.y), x,
                             y, int_min(RUN, rect_right(strip) - x));
}

static void draw_stretched_strip(const void *context, Rect strip) {
    const PlacedPicture *placed = context;
    const Picture *picture = placed->picture;
    Rect rect = placed->rect;
    Size size = {rect.width, rect.height};
    for (int x = strip.x; x < rect_right(strip); x += RUN) {
        int count = int_min(RUN, rect_right(strip) - x);
        Stretch stretch;
        if (!picture->is_pixelated)
            stretch_begin(&stretch, &picture->bitmap, size, x - rect.x, count);
        for (int y = strip.y; y < rect_bottom(strip); y++) {
            uint32_t run[RUN];
            if (picture->is_pixelated)
                pixels_magnify(run, &picture->bitmap, size, x - rect.x, y - rect.y, count);
            else
                stretch_row(&stretch, y - rect.y, run);
            draw_picture_run(placed, run, x, y, count);
        }
    }
}

void canvas_draw_picture(const Canvas *canvas, const Picture *picture, Rect rect, const Rounded *shape) {
    const Bitmap *source = &picture->bitmap;
    if (!source->pixels)
        return;
    PlacedPicture placed = {canvas, picture, rect, shape && !rounded_is_square(shape) ? shape : NULL};
    bool is_stretched = source->width != rect.width || source->height != rect.height;
    bool is_copied = picture->is_opaque && !is_stretched && !canvas->dithers;
    Rect seen = rect_intersection(rect, canvas->clip);
    if (is_copied && (!placed.corners || rounded_covers(shape, seen)))
        copy_picture_strip(&placed, seen);
    else
        thread_pool_share(is_copied ? NULL : canvas->threads, seen,
                          is_stretched ? draw_stretched_strip : draw_picture_strip, &placed);
}

#include "media/pictures/scale.h"

#include <stdlib.h>
#include <string.h>

typedef uint32_t WideChannels __attribute__((vector_size(16)));
typedef int32_t SignedChannels __attribute__((vector_size(16)));

/* The colours stay where they are in the pixel, which saves shifting each: a sum counts in these units. */
static const Channels units = {1, 1 << 8, 1 << 16, 1};

/* With the colours multiplied by alpha. */
static Channels weighted(uint32_t pixel) {
    WideChannels colors =
        ((WideChannels){pixel, pixel, pixel, pixel} & (WideChannels){0xFF, 0xFF00, 0xFF0000, 0}) |
        (WideChannels){0, 0, 0, 1};
    return __builtin_convertvector((SignedChannels)colors, Channels) * (float)(int)color_alpha(pixel);
}

static uint32_t to_pixel(Channels sum, float whole_weight) {
    if (sum[3] <= 0)
        return 0;
    SignedChannels colors =
        __builtin_convertvector(sum * (1 / units) * (1 / sum[3]) + 0.499f, SignedChannels);
    return color_with_alpha(color_from_rgb((unsigned)colors[2], (unsigned)colors[1], (unsigned)colors[0]),
                            (unsigned)(int)(sum[3] * whole_weight + 0.499f));
}

/* Target pixel `index` covers from index * source to (index + 1) * source, in units where a source
 * pixel is `target` long. This is how much of source pixel `at` lies inside that. */
static float overlap(int64_t index, int64_t at, int64_t source, int64_t target) {
    int64_t start = index * source > at * target ? index * source : at * target;
    int64_t end = (index + 1) * source < (at + 1) * target ? (index + 1) * source : (at + 1) * target;
    return (float)(int32_t)(end - start);
}

static int scaled_down(int64_t position, int source, int target) {
    return (int)(position * source / target);
}

static int scaled_up(int64_t position, int source, int target) {
    return (int)((position * source + target - 1) / target);
}

bool scaler_begin(Scaler *scaler, Size source, Orientation orientation, Size whole, Point corner,
                  Bitmap upright) {
    Size target = orientation_size(orientation, whole);
    Rect part = orientation_stored_part(orientation,
                                        (Rect){corner.x, corner.y, upright.width, upright.height}, whole);
    Rect needed = rect_from_edges(scaled_down(part.x, source.width, target.width),
                                  scaled_down(part.y, source.height, target.height),
                                  scaled_up(rect_right(part), source.width, target.width),
                                  scaled_up(rect_bottom(part), source.height, target.height));
    size_t bytes = (size_t)needed.width * sizeof(Channels);
    *scaler = (Scaler){
        source, target, part, needed, orientation, upright, aligned_alloc(sizeof(Channels), bytes), part.y};
    if (scaler->sums)
        memset(scaler->sums, 0, bytes);
    return scaler->sums;
}

void scaler_end(Scaler *scaler) {
    free(scaler->sums);
    scaler->sums = NULL;
}

/* Where the next row starts in the upright picture, and the step from each of its pixels to the next. */
static uint32_t *start_of_row(const Scaler *scaler, ptrdiff_t *step) {
    Size size = {scaler->upright.width, scaler->upright.height};
    int y = scaler->next_row - scaler->part.y;
    Point first = orientation_place(scaler->orientation, (Point){0, y}, size);
    Point second = orientation_place(scaler->orientation, (Point){1, y}, size);
    *step = (ptrdiff_t)(second.y - first.y) * scaler->upright.stride + second.x - first.x;
    return bitmap_at(&scaler->upright, first.x, first.y);
}

static void copy_row(Scaler *scaler, const uint32_t *pixels) {
    ptrdiff_t step;
    uint32_t *out = start_of_row(scaler, &step);
    for (int x = 0; x < scaler->part.width; x++)
        out[x * step] = pixels[x];
    scaler->next_row++;
}

static void finish_row(Scaler *scaler) {
    int64_t source = scaler->source.width, target = scaler->target.width;
    float whole_weight = 1 / ((float)source * (float)scaler->source.height);
    ptrdiff_t step;
    uint32_t *out = start_of_row(scaler, &step);
    const Channels *column = scaler->sums;
    /* How much of the column has not been given to a target pixel yet, in the units of `overlap`. */
    int left = (int)((scaler->needed.x + 1) * target - scaler->part.x * source);
    for (int x = 0; x < scaler->part.width; x++) {
        Channels sum = {0};
        int wanted = (int)source;
        for (; wanted > left; left = (int)target) {
            sum += *column++ * (float)left;
            wanted -= left;
        }
        left -= wanted;
        out[x * step] = to_pixel(sum + *column * (float)wanted, whole_weight);
    }
    memset(scaler->sums, 0, (size_t)scaler->needed.width * sizeof(Channels));
    scaler->next_row++;
}

static void add_to_sums(Scaler *scaler, int64_t y, const uint32_t *pixels) {
    int64_t source = scaler->source.height, target = scaler->target.height;
    Channels *sums = scaler->sums;
    while (scaler->next_row < rect_bottom(scaler->part) && scaler->next_row * source < (y + 1) * target) {
        float share = overlap(scaler->next_row, y, source, target);
        for (int x = 0, width = scaler->needed.width; x < width; x++)
            sums[x] += weighted(pixels[x]) * share;
        if ((scaler->next_row + 1) * source > (y + 1) * target)
            return;
        finish_row(scaler);
    }
}

bool scaler_add_row(Scaler *scaler, int y, const uint32_t *pixels) {
    bool is_needed = y >= scaler->needed.y && scaler->next_row < rect_bottom(scaler->part);
    bool keeps_size =
        scaler->source.width == scaler->target.width && scaler->source.height == scaler->target.height;
    if (is_needed && keeps_size)
        copy_row(scaler, pixels);
    else if (is_needed)
        add_to_sums(scaler, y, pixels);
    return scaler->next_row < rect_bottom(scaler->part);
}

void scale_down(const Bitmap *source, const Bitmap *target) {
    Scaler scaler;
    if (!scaler_begin(&scaler, (Size){source->width, source->height}, (Orientation){0},
                      (Size){target->width, target->height}, (Point){0}, *target))
        return;
    for (int y = 0; y < source->height; y++)
        scaler_add_row(&scaler, y, bitmap_at(source, 0, y));
    scaler_end(&scaler);
}

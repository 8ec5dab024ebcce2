#include "graphics/paint/frame.h"

#include "graphics/paint/pixels.h"

typedef uint8_t Bytes __attribute__((vector_size(16)));
typedef uint64_t Halves __attribute__((vector_size(16)));
typedef int16_t Signed __attribute__((vector_size(16)));
typedef uint16_t Unsigned __attribute__((vector_size(16)));
typedef uint32_t Pixels __attribute__((vector_size(16)));

enum { BLOCK = 16, FRACTION_BITS = 5 };

/* Luma's is in 128ths and the others are in 64ths, so that every product fits in 16 bits. */
typedef struct {
    uint16_t luma;
    int16_t black; /* what luma's product is for that */
    int16_t red_by_v, green_by_u, green_by_v, blue_by_u;
} Weights;

static const Weights all_weights[2][2] = {
    [MATRIX_BT601] = {{149, 596, 102, -25, -52, 129}, {128, 0, 90, -22, -46, 113}},
    [MATRIX_BT709] = {{149, 596, 115, -14, -34, 135}, {128, 0, 101, -12, -30, 119}},
};

typedef struct {
    Signed red, green, blue;
} Tint;

/* The bytes are widened by a shuffle, since GCC 12 would convert them one at a time on ARM. */
static inline Signed load_chroma(const uint8_t *samples) {
    uint64_t eight;
    memcpy(&eight, samples, sizeof eight);
    Bytes bytes = (Bytes)(Halves){eight, 0}, zero = {0};
    return (Signed)__builtin_shufflevector(bytes, zero, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7,
                                           23) -
           128;
}

/* Compilers make this loop two instructions. */
static inline Unsigned to_byte(Signed sum) {
    Signed value = sum >> FRACTION_BITS;
    int16_t lanes[8];
    memcpy(lanes, &value, sizeof lanes);
    for (int i = 0; i < 8; i++) {
        int16_t lane = lanes[i] < 0 ? (int16_t)0 : lanes[i];
        lanes[i] = lane > 255 ? (int16_t)255 : lane;
    }
    memcpy(&value, lanes, sizeof lanes);
    return (Unsigned)value;
}

/* Gives the first four pixels and the last four. */
static inline void color_lumas(Unsigned lumas, const Tint *tint, const Weights *weights, Pixels out[2]) {
    Signed light = (Signed)(lumas * weights->luma >> 2);
    Unsigned low = to_byte(light + tint->blue) | to_byte(light + tint->green) << 8;
    Unsigned high = to_byte(light + tint->red) | 0xFF00;
    out[0] = (Pixels)__builtin_shufflevector(low, high, 0, 8, 1, 9, 2, 10, 3, 11);
    out[1] = (Pixels)__builtin_shufflevector(low, high, 4, 12, 5, 13, 6, 14, 7, 15);
}

/* Two neighbours share their chroma, so the even pixels and the odd ones are worked out apart. */
static inline void convert_block(uint32_t *out, const uint8_t *lumas, const uint8_t *us, const uint8_t *vs,
                                 const Weights *weights) {
    Signed u = load_chroma(us), v = load_chroma(vs);
    int16_t base = (int16_t)((1 << FRACTION_BITS) / 2 - weights->black);
    Tint tint = {(v * weights->red_by_v >> 1) + base,
                 ((u * weights->green_by_u + v * weights->green_by_v) >> 1) + base,
                 (u * weights->blue_by_u >> 1) + base};
    Unsigned pairs;
    memcpy(&pairs, lumas, sizeof pairs);
    Pixels even[2], odd[2];
    color_lumas(pairs & 255, &tint, weights, even);
    color_lumas(pairs >> 8, &tint, weights, odd);
    for (size_t half = 0; half < 2; half++) {
        Pixels first = __builtin_shufflevector(even[half], odd[half], 0, 4, 1, 5);
        Pixels second = __builtin_shufflevector(even[half], odd[half], 2, 6, 3, 7);
        memcpy(out + 8 * half, &first, sizeof first);
        memcpy(out + 8 * half + 4, &second, sizeof second);
    }
}

/* A frame's rows are padded, so a block may reach past the end of one. */
static void convert_run(uint32_t *out, const VideoFrame *frame, int x, int y, int count) {
    const FramePlanes *data = &frame->data;
    const uint8_t *lumas = data->planes[0] + (ptrdiff_t)y * data->strides[0];
    const uint8_t *us = data->planes[1] + (ptrdiff_t)(y / 2) * data->strides[1];
    const uint8_t *vs = data->planes[2] + (ptrdiff_t)(y / 2) * data->strides[2];
    const Weights weights = all_weights[frame->matrix == MATRIX_BT709][frame->has_full_range];
    for (int end = x + count, start = x - x % BLOCK; start < end; start += BLOCK) {
        uint32_t spare[BLOCK];
        bool is_whole = start >= x && start + BLOCK <= end;
        convert_block(is_whole ? out + (start - x) : spare, lumas + start, us + start / 2, vs + start / 2,
                      &weights);
        if (is_whole)
            continue;
        int first = int_max(start, x), last = int_min(start + BLOCK, end);
        memcpy(out + (first - x), spare + (first - start), (size_t)(last - first) * sizeof *out);
    }
}

static void stretch_run(uint32_t *out, const VideoFrame *frame, Size size, int x, int y, int count) {
    int row = (int)((int64_t)y * frame->size.height / size.height), start = -BLOCK;
    uint32_t block[BLOCK] = {0};
    for (int i = 0; i < count; i++) {
        int column = (int)((int64_t)(x + i) * frame->size.width / size.width);
        if (column >= start + BLOCK) {
            start = column - column % BLOCK;
            convert_run(block, frame, start, row, BLOCK);
        }
        out[i] = block[column - start];
    }
}

typedef struct {
    const Canvas *canvas;
    const VideoFrame *frame;
    Rect rect;
    const Rounded *shape;
} PlacedFrame;

static void shade_frame(const void *context, uint32_t *run, int x, int y, int count) {
    const PlacedFrame *placed = context;
    Rect rect = placed->rect;
    if (placed->frame->size.width == rect.width && placed->frame->size.height == rect.height)
        convert_run(run, placed->frame, x - rect.x, y - rect.y, count);
    else
        stretch_run(run, placed->frame, (Size){rect.width, rect.height}, x - rect.x, y - rect.y, count);
    const Color grey = 0xFF404040u;
    if (canvas_corrected(placed->canvas, grey) != grey)
        for (int i = 0; i < count; i++)
            run[i] = canvas_corrected(placed->canvas, run[i]);
}

static void paint_strip(const void *context, Rect strip) {
    const PlacedFrame *placed = context;
    const Canvas *canvas = placed->canvas;
    for (int y = strip.y; y < rect_bottom(strip); y++) {
        Rect row = {strip.x, y, strip.width, 1};
        if (!rounded_covers(placed->shape, row)) {
            Canvas cut = canvas_clipped(canvas, row);
            cut.threads = NULL;
            canvas_shade(&cut, shade_frame, placed, placed->shape);
            continue;
        }
        shade_frame(placed, canvas_pixel(canvas, row.x, y), row.x, y, row.width);
        if (canvas->dithers)
            pixels_dither(canvas_pixel(canvas, row.x, y), row.width, row.x, y);
    }
}

void frame_paint(const Canvas *canvas, const VideoFrame *frame, Rect rect, const Rounded *shape) {
    Rect area = rect_intersection(canvas->clip, rect_intersection(rect, shape->rect));
    thread_pool_share(canvas->threads, area, paint_strip, &(PlacedFrame){canvas, frame, rect, shape});
}

/* Box shadows. The blur is worked out from each pixel's distance to the shape, so nothing is blurred in
 * memory. */
#include "graphics/paint/shadows.h"

#include "graphics/paint/pixels.h"

#include <math.h>

/* Loops over a run take whole blocks, so that the compiler makes vectors of them. */
enum { RUN = 256, BLOCK = 16 };

typedef struct {
    const Rounded *box;
    Rounded shape;
    float sigma, per_sigma;
    bool is_inset;
    float bend; /* a blurred disc is as weak as a straight edge would be, so many sigmas further out */
} Blur;

/* The share of a Gaussian that lies below `x` standard deviations, to within 0.01. */
static float exactly_below(float x) {
    float t = x * 0.7978846f, odd = t + (0.24295f + (0.03395f + 0.0104f * t * t) * t * t) * t * t * t;
    return x > 3 ? 1 : x < -3 ? 0 : 0.5f + 0.5f * odd / sqrtf(1 + odd * odd);
}

enum { STEPS = 256, LAST_STEP = 6 * STEPS };
static float shares_below[LAST_STEP + 1];

static void fill_shares(void) {
    for (int i = 1; i <= LAST_STEP; i++)
        shares_below[i] = i < LAST_STEP ? exactly_below((float)i / STEPS - 3) : 1;
}

static inline float normal_below(float x) {
    float step = (x + 3) * STEPS + 0.5f;
    if (step >= LAST_STEP)
        return 1;
    return step > 0 ? shares_below[(int)step] : 0;
}

/* Of a blurred stretch that has `length` pixels from `start` on, the strength at the pixel `at`. */
static float share_along(const Blur *blur, int start, int length, int at) {
    float into = (float)(at - start) + 0.5f;
    return normal_below(into * blur->per_sigma) - normal_below((into - (float)length) * blur->per_sigma);
}

/* How strong a pixel may be near a corner, by its distance from the curve. `inside` counts from the corner.
 */
static float strength_by_distance(const Blur *blur, Size radius, float inside_x, float inside_y) {
    float width = (float)radius.width, height = (float)radius.height;
    float u = 1 - inside_x / width, v = 1 - inside_y / height, reach = sqrtf(u * u + v * v);
    if (radius.width == radius.height)
        return normal_below((1 - reach) * width * blur->per_sigma - blur->bend);
    /* As rounded_coverage estimates it. */
    float du = u / width, dv = v / height;
    return normal_below((1 - reach) * reach / sqrtf(du * du + dv * dv) * blur->per_sigma);
}

/* For a corner that is `length` long and so shallow that the blur reaches past it: the side is bent. */
static float strength_by_depth(const Blur *blur, int length, int depth, float along, float inwards) {
    float u = along > 0 ? 1 - along / (float)length : 1, edge = (float)depth * (1 - sqrtf(1 - u * u));
    return normal_below(along * blur->per_sigma) * normal_below((inwards - edge) * blur->per_sigma);
}

static void round_corner(const Blur *blur, int corner, Rect run, uint8_t *mask) {
    Rect rect = blur->shape.rect;
    Size radius = blur->shape.radii[corner], reach = radius;
    int longer = int_max(radius.width, radius.height), shorter = int_min(radius.width, radius.height);
    /* A wider blur rounds it more than that by itself. */
    if (!shorter || ((float)longer < 1.3f * blur->sigma && blur->bend == 0))
        return;
    bool is_right = corner % 3, is_flat = radius.width > radius.height;
    bool is_shallow = longer > 2 * shorter && (float)shorter < 3 * blur->sigma;
    if (is_shallow)
        *(is_flat ? &reach.height : &reach.width) += (int)(3 * blur->sigma);
    int from_end = corner < 2 ? run.y - rect.y : rect_bottom(rect) - 1 - run.y;
    int start = is_right ? int_max(0, rect_right(rect) - reach.width - run.x) : 0;
    int end = is_right ? run.width : int_min(run.width, rect.x + reach.width - run.x);
    for (int i = start; from_end < reach.height && i < end; i++) {
        if (!mask[i])
            continue;
        float x = (float)(is_right ? rect_right(rect) - 1 - run.x - i : run.x + i - rect.x) + 0.5f,
              y = (float)from_end + 0.5f;
        float strength = is_shallow
                             ? strength_by_depth(blur, longer, shorter, is_flat ? x : y, is_flat ? y : x)
                             : strength_by_distance(blur, radius, x, y);
        mask[i] = (uint8_t)int_min(mask[i], (int)(strength * 255 + 0.5f));
    }
}

/* `across` is the strength of each column of the run, in 256ths. */
static void cover_blurred_run(const Blur *blur, const uint16_t *restrict across, Rect run,
                              uint8_t *restrict mask) {
    Rect rect = blur->shape.rect;
    uint16_t down = (uint16_t)(share_along(blur, rect.y, rect.height, run.y) * 255 + 0.5f);
    for (int i = 0; i < run.width; i += BLOCK)
        for (int k = i; k < i + BLOCK; k++)
            mask[k] = (uint8_t)((uint16_t)(across[k] * down + 128) >> 8);
    for (int corner = 0; corner < 4; corner++)
        round_corner(blur, corner, run, mask);
}

/* An outer shadow shows only outside its box, and an inset one only inside. */
static void cut_by_box(const Blur *blur, Rect run, uint8_t *mask) {
    uint8_t inside[RUN];
    if (!blur->is_inset && !rect_overlaps(blur->box->rect, run))
        return;
    rounded_cover_run(blur->box, run.x, run.y, (run.width + BLOCK - 1) / BLOCK * BLOCK, inside);
    uint8_t of_mask = blur->is_inset ? 255 : 0, of_box = blur->is_inset ? 0 : 255;
    for (int i = 0; i < run.width; i += BLOCK)
        for (int k = i; k < i + BLOCK; k++)
            mask[k] = (uint8_t)((uint16_t)((mask[k] ^ of_mask) * (inside[k] ^ of_box) + 255) >> 8);
}

/* `part` is no wider than a run. Its rows within `straight` are all alike. */
static void paint_part(const Canvas *canvas, const Blur *blur, Rect part, Rect straight, Color color) {
    Rect rect = blur->shape.rect;
    bool is_blurred = blur->sigma > 0 && !rect_is_empty(rect);
    uint16_t across[RUN] = {0};
    uint8_t mask[RUN] = {0};
    for (int i = 0; is_blurred && i < part.width; i++)
        across[i] = (uint16_t)(share_along(blur, rect.x, rect.width, part.x + i) * 256 + 0.5f);
    for (Rect run = {part.x, part.y, part.width, 1}; run.y < rect_bottom(part); run.y++) {
        if (run.y == part.y || !rounded_repeats_row(straight, run.y)) {
            if (is_blurred)
                cover_blurred_run(blur, across, run, mask);
            else
                rounded_cover_run(&blur->shape, run.x, run.y, run.width, mask);
            cut_by_box(blur, run, mask);
        }
        pixels_blend_mask(canvas_pixel(canvas, run.x, run.y), mask, run.width, color);
    }
}

/* A rectangle that the shape covers in full. */
static Rect core_of(const Rounded *shape) {
    int corner = 0;
    for (int i = 0; i < 4; i++)
        corner = int_max(corner, int_max(shape->radii[i].width, shape->radii[i].height));
    return rect_grown(shape->rect, corner ? -corner * 3 / 10 - 2 : 0);
}

/* A faint shadow changes no pixel at the outer end of its blur. */
static int visible_reach(const Blur *blur, Shadow shadow, Color color) {
    const float step = 0.25f, alpha = (float)color_alpha(color);
    float sigmas = 3;
    while (sigmas > 0 && (normal_below(step - sigmas) * 255 + 1) * alpha < 127)
        sigmas -= step;
    return int_min(shadow_reach(shadow), (int)ceilf(sigmas * blur->sigma));
}

static void paint_shadow(const Canvas *canvas, const Rounded *box, Shadow shadow, Color color) {
    float sigma = (float)length_to_pixels(shadow.blur) / 2;
    Blur blur = {box, shape_of_shadow(box, shadow), sigma, sigma > 0 ? 1 / sigma : 0,
                 .is_inset = shadow.is_inset};
    Rect straight_part = rounded_within_corners(&blur.shape);
    if (straight_part.width <= 1 && straight_part.height <= 1 && blur.shape.rect.width > 0)
        blur.bend = fminf(0.5f, sigma / (float)blur.shape.rect.width);
    if (shadow.is_inset && rect_is_empty(blur.shape.rect)) {
        canvas_fill_rounded(canvas, box, NULL, color);
        return;
    }
    if (shares_below[LAST_STEP] == 0)
        fill_shares();
    Rect outer =
        shadow.is_inset ? box->rect : rect_grown(blur.shape.rect, visible_reach(&blur, shadow, color));
    Rect bare = rect_intersection(
        outer, shadow.is_inset ? rect_grown(core_of(&blur.shape), -shadow_reach(shadow)) : core_of(box));
    bare = rect_is_empty(bare) ? (Rect){outer.x, outer.y, 0, 0} : bare;
    Rect ring[4];
    rect_around(outer, bare, ring);
    Rect straight = rect_overlap(rounded_within_corners(box),
                                 rect_grown(rounded_within_corners(&blur.shape), -shadow_reach(shadow) - 2));
    for (size_t i = 0; i < COUNT_OF(ring); i++) {
        Rect seen = rect_intersection(ring[i], canvas->clip);
        for (int x = seen.x; x < rect_right(seen); x += RUN)
            paint_part(canvas, &blur, (Rect){x, seen.y, int_min(RUN, rect_right(seen) - x), seen.height},
                       straight, canvas_corrected(canvas, color));
    }
}

void shadows_paint(const Layout *layout, const Canvas *canvas, const Style *style, const Rounded *shape,
                   bool inset) {
    for (size_t i = PACKED_COUNT(&layout->tree->names, style->box_shadows, Shadow); i-- > 0;) {
        Shadow shadow = PACKED_AT(&layout->tree->names, style->box_shadows, Shadow, i);
        if (shadow.color && shadow.is_inset == inset)
            paint_shadow(canvas, shape, shadow, style_color(style, shadow.color));
    }
}

/* Box shadows. The blur is worked out from each pixel's distance to the shape, so nothing is blurred in
 * memory. */
#include "graphics/paint/shadows.h"

#include <math.h>

typedef struct {
    const Rounded *box;
    Rounded shape;
    float sigma;
    bool is_inset;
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

static float blurred_coverage(const Blur *blur, int x, int y) {
    Rect rect = blur->shape.rect;
    if (rect_is_empty(rect) || blur->sigma == 0)
        return rounded_coverage(&blur->shape, x, y);
    float half_width = (float)rect.width / 2, half_height = (float)rect.height / 2;
    float dx = (float)(x - rect.x) + 0.5f - half_width, dy = (float)(y - rect.y) + 0.5f - half_height;
    Size corner = blur->shape.radii[dy < 0 ? dx >= 0 : 2 + (dx < 0)];
    float out_x = fabsf(dx) - half_width, out_y = fabsf(dy) - half_height,
          radius = (float)int_min(corner.width, corner.height);
    float across = normal_below(-out_x / blur->sigma), down = normal_below(-out_y / blur->sigma);
    float square = (across - normal_below((-out_x - (float)rect.width) / blur->sigma)) *
                   (down - normal_below((-out_y - (float)rect.height) / blur->sigma));
    if (out_x + radius <= 0 || out_y + radius <= 0 || radius == 0)
        return square;
    float round = normal_below(
        (radius - sqrtf((out_x + radius) * (out_x + radius) + (out_y + radius) * (out_y + radius))) /
        blur->sigma);
    return round < square ? round : square;
}

static float shadow_coverage(const void *context, int x, int y) {
    const Blur *blur = context;
    float inside = rounded_coverage(blur->box, x, y), shown = blur->is_inset ? inside : 1 - inside;
    return shown == 0
               ? 0
               : shown * (blur->is_inset ? 1 - blurred_coverage(blur, x, y) : blurred_coverage(blur, x, y));
}

/* A rectangle that the shape covers in full. */
static Rect core_of(const Rounded *shape) {
    int corner = 0;
    for (int i = 0; i < 4; i++)
        corner = int_max(corner, int_max(shape->radii[i].width, shape->radii[i].height));
    return rect_grown(shape->rect, corner ? -corner * 3 / 10 - 2 : 0);
}

static void paint_shadow(const Canvas *canvas, const Rounded *box, Shadow shadow, Color color) {
    Blur blur = {box, shape_of_shadow(box, shadow), (float)length_to_pixels(shadow.blur) / 2,
                 shadow.is_inset};
    if (shadow.is_inset && rect_is_empty(blur.shape.rect)) {
        canvas_fill_rounded(canvas, box, NULL, color);
        return;
    }
    if (shares_below[LAST_STEP] == 0)
        fill_shares();
    Rect outer = shadow.is_inset ? box->rect : rect_grown(blur.shape.rect, shadow_reach(shadow));
    Rect bare = rect_intersection(
        outer, shadow.is_inset ? rect_grown(core_of(&blur.shape), -shadow_reach(shadow)) : core_of(box));
    bare = rect_is_empty(bare) ? (Rect){outer.x, outer.y, 0, 0} : bare;
    const Rect ring[] = {rect_from_edges(outer.x, outer.y, rect_right(outer), bare.y),
                         rect_from_edges(outer.x, bare.y, bare.x, rect_bottom(bare)),
                         rect_from_edges(rect_right(bare), bare.y, rect_right(outer), rect_bottom(bare)),
                         rect_from_edges(outer.x, rect_bottom(bare), rect_right(outer), rect_bottom(outer))};
    Rect even = rect_overlap(rounded_within_corners(box),
                             rect_grown(rounded_within_corners(&blur.shape), -shadow_reach(shadow) - 2));
    for (size_t i = 0; i < COUNT_OF(ring); i++)
        canvas_fill_framed(canvas, ring[i], even, shadow_coverage, &blur, color);
}

void shadows_paint(const Layout *layout, const Canvas *canvas, const Style *style, const Rounded *shape,
                   bool inset) {
    for (size_t i = PACKED_COUNT(&layout->tree->names, style->box_shadows, Shadow); i-- > 0;) {
        Shadow shadow = PACKED_AT(&layout->tree->names, style->box_shadows, Shadow, i);
        if (shadow.color && shadow.is_inset == inset)
            paint_shadow(canvas, shape, shadow, style_color(style, shadow.color));
    }
}

/* What a canvas needs of cairo and Pango, which are opened when a page first draws.
 *
 * A canvas has one context that draws, its ink, and others that only hold a path, its pens. So drawing a
 * rectangle or a text leaves the page's own path alone. */
#include "base/bitmap.h"
#include "base/library.h"
#include "helpers/script/canvas_room.h"
#include "helpers/script/natives/native.h"

#include <math.h>
#include <pango/pangocairo.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(cairo_image_surface_create_for_data) X(cairo_image_surface_create) X(cairo_image_surface_get_data) \
    X(cairo_image_surface_get_width) X(cairo_image_surface_get_height) X(cairo_surface_set_user_data) \
    X(cairo_surface_destroy) X(cairo_surface_flush) X(cairo_surface_mark_dirty) X(cairo_surface_write_to_png_stream) \
    X(cairo_create) X(cairo_destroy) X(cairo_save) X(cairo_restore) X(cairo_set_matrix) X(cairo_identity_matrix) \
    X(cairo_new_path) X(cairo_close_path) X(cairo_move_to) X(cairo_line_to) X(cairo_curve_to) X(cairo_arc) \
    X(cairo_arc_negative) X(cairo_rectangle) X(cairo_has_current_point) X(cairo_get_current_point) X(cairo_copy_path) \
    X(cairo_copy_path_flat) X(cairo_append_path) X(cairo_path_destroy) X(cairo_path_extents) X(cairo_in_fill) X(cairo_in_stroke) \
    X(cairo_fill) X(cairo_stroke) X(cairo_clip) X(cairo_mask) X(cairo_paint_with_alpha) X(cairo_translate) \
    X(cairo_set_line_width) X(cairo_set_line_cap) X(cairo_set_line_join) X(cairo_set_miter_limit) X(cairo_set_dash) \
    X(cairo_set_fill_rule) X(cairo_set_operator) X(cairo_set_source) X(cairo_set_source_rgba) \
    X(cairo_push_group) X(cairo_pop_group) X(cairo_pop_group_to_source) X(cairo_get_group_target) \
    X(cairo_pattern_create_linear) X(cairo_pattern_create_radial) X(cairo_pattern_create_for_surface) \
    X(cairo_pattern_add_color_stop_rgba) X(cairo_pattern_set_extend) X(cairo_pattern_set_filter) \
    X(cairo_pattern_set_matrix) X(cairo_pattern_destroy) \
    X(pango_cairo_font_map_get_default) X(pango_font_map_create_context) X(pango_context_set_round_glyph_positions) \
    X(pango_cairo_context_set_font_options) X(cairo_font_options_create) X(cairo_font_options_set_hint_style) \
    X(cairo_font_options_set_hint_metrics) X(cairo_font_options_set_antialias) \
    X(pango_layout_new) X(pango_layout_set_text) X(pango_layout_set_font_description) X(pango_layout_get_line_readonly) \
    X(pango_layout_line_get_extents) X(pango_cairo_show_layout_line) X(pango_cairo_layout_line_path) \
    X(pango_font_description_new) X(pango_font_description_set_family) X(pango_font_description_set_weight) \
    X(pango_font_description_set_style) X(pango_font_description_set_absolute_size) X(pango_font_description_free)
/* clang-format on */

static struct { FUNCTIONS(LIBRARY_POINTER) } api;

static void release_surface(void *surface) {
    api.cairo_surface_destroy(surface);
}

static void release_context(void *context) {
    api.cairo_destroy(context);
}

static void release_pattern(void *pattern) {
    api.cairo_pattern_destroy(pattern);
}

static JSValue list_of(const double *numbers, size_t count) {
    JSValue list = JS_NewArray(host.js);
    for (size_t i = 0; i < count; i++)
        native_append(list, native_number(numbers[i]));
    return list;
}

/* null if there is no room, or no library. With premultiplied pixels in `bytes`, it is a picture's. */
static JSValue new_surface(const Arguments *in) {
    static const cairo_user_data_key_t key;
    if (!api.cairo_create && !library_open("libpangocairo-1.0.so.0", FUNCTIONS(LIBRARY_NAME), &api))
        return JS_NULL;
    int width = (int)fmax(1, fmin(LIMIT_SCREEN_SIDE, in->numbers[0])),
        height = (int)fmax(1, fmin(LIMIT_SCREEN_SIDE, in->numbers[1]));
    size_t size = (size_t)width * (size_t)height * sizeof(Color);
    Slice bytes = slice_head(native_bytes_of(in->values[0]), size);
    void *pixels = canvas_room_take(size);
    if (!pixels) {
        JS_RunGC(JS_GetRuntime(host.js));
        pixels = canvas_room_take(size);
    }
    if (!pixels)
        return JS_NULL;
    memcpy(pixels, bytes.data, bytes.length);
    cairo_surface_t *surface =
        api.cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_ARGB32, width, height, width * 4);
    api.cairo_surface_set_user_data(surface, &key, pixels, canvas_room_give_back);
    return native_handle(surface, release_surface);
}

static Bitmap bitmap_of(cairo_surface_t *surface) {
    api.cairo_surface_flush(surface);
    int width = api.cairo_image_surface_get_width(surface);
    return (Bitmap){(void *)api.cairo_image_surface_get_data(surface), width,
                    api.cairo_image_surface_get_height(surface), width};
}

/* As CANVAS names it. */
static JSValue place_of(const Arguments *in) {
    Bitmap bitmap = bitmap_of(in->handles[0]);
    return list_of(
        (double[]){(double)((char *)bitmap.pixels - host.memory->canvases), bitmap.width, bitmap.height}, 3);
}

static void to_straight(Color color, uint8_t *rgba) {
    unsigned alpha = color_alpha(color);
    for (int i = 0; i < 3; i++)
        rgba[i] = (uint8_t)(alpha ? ((color >> (16 - 8 * i) & 0xFF) * 255 + alpha / 2) / alpha : 0);
    rgba[3] = (uint8_t)alpha;
}

static Color from_straight(const uint8_t *rgba) {
    Color color = rgba[3];
    for (int i = 0; i < 3; i++)
        color = color << 8 | (rgba[i] * rgba[3] + 127u) / 255;
    return color;
}

/* Between the surface and an ImageData at x and y, of a width. The last number says that it is written. */
static JSValue exchange_pixels(const Arguments *in) {
    Bitmap bitmap = bitmap_of(in->handles[0]);
    Slice bytes = native_bytes_of(in->values[0]);
    int64_t left = (int32_t)in->numbers[0], top = (int32_t)in->numbers[1],
            width = (int64_t)fmax(1, in->numbers[2]);
    for (int64_t i = 0; i < (int64_t)(bytes.length / 4); i++) {
        int64_t x = left + i % width, y = top + i / width;
        uint8_t *rgba = (uint8_t *)bytes.data + 4 * i;
        if (x < 0 || y < 0 || x >= bitmap.width || y >= bitmap.height)
            continue;
        if (in->numbers[3] == 1)
            bitmap.pixels[y * bitmap.stride + x] = from_straight(rgba);
        else
            to_straight(bitmap.pixels[y * bitmap.stride + x], rgba);
    }
    api.cairo_surface_mark_dirty(in->handles[0]);
    return JS_UNDEFINED;
}

static cairo_status_t write_piece(void *writer, const unsigned char *bytes, unsigned length) {
    writer_put(writer, (Slice){(const char *)bytes, length});
    return CAIRO_STATUS_SUCCESS;
}

static JSValue to_png(const Arguments *in) {
    Writer file = writer_in(&host.work);
    api.cairo_surface_write_to_png_stream(in->handles[0], write_piece, &file);
    return native_bytes(writer_text(&file));
}

static JSValue new_context(const Arguments *in) {
    return native_handle(api.cairo_create(in->handles[0]), release_context);
}

static cairo_matrix_t matrix_of(const double *n) {
    return (cairo_matrix_t){n[0], n[1], n[2], n[3], n[4], n[5]};
}

/* `it` is the handle, and `n` the numbers. */
#define COMMAND(name, statement) \
    static JSValue name(const Arguments *in) { \
        void *it = in->handles[0]; \
        const double *n = in->numbers; \
        (void)n; \
        statement; \
        return JS_UNDEFINED; \
    }

COMMAND(save, api.cairo_save(it))
COMMAND(restore, api.cairo_restore(it))
COMMAND(set_matrix, api.cairo_set_matrix(it, (cairo_matrix_t[]){matrix_of(n)}))
COMMAND(new_path, api.cairo_new_path(it))
COMMAND(close_path, api.cairo_close_path(it))
COMMAND(move_to, api.cairo_move_to(it, n[0], n[1]))
COMMAND(line_to, api.cairo_line_to(it, n[0], n[1]))
COMMAND(curve_to, api.cairo_curve_to(it, n[0], n[1], n[2], n[3], n[4], n[5]))
COMMAND(arc, (n[5] == 1 ? api.cairo_arc_negative : api.cairo_arc)(it, n[0], n[1], n[2], n[3], n[4]))
COMMAND(rectangle, api.cairo_rectangle(it, n[0], n[1], n[2], n[3]))
COMMAND(fill, api.cairo_fill(it))
COMMAND(stroke, api.cairo_stroke(it))
COMMAND(clip, api.cairo_clip(it))
COMMAND(set_fill_rule, api.cairo_set_fill_rule(it, (cairo_fill_rule_t)n[0]))
COMMAND(set_operator, api.cairo_set_operator(it, (cairo_operator_t)n[0]))
COMMAND(set_color, api.cairo_set_source_rgba(it, n[0], n[1], n[2], n[3]))
COMMAND(set_pattern, api.cairo_set_source(it, in->handles[1]))
COMMAND(begin_group, api.cairo_push_group(it))
COMMAND(paint_group, (api.cairo_pop_group_to_source(it), api.cairo_paint_with_alpha(it, n[0])))
COMMAND(add_stop, api.cairo_pattern_add_color_stop_rgba(it, n[0], n[1], n[2], n[3], n[4]))
COMMAND(place_pattern, api.cairo_pattern_set_matrix(it, (cairo_matrix_t[]){matrix_of(n)}))

/* Width, cap, join, miter limit and the dashes' offset; the dashes are doubles. */
static JSValue set_line(const Arguments *in) {
    cairo_t *ink = in->handles[0];
    Slice dashes = native_bytes_of(in->values[0]);
    api.cairo_set_line_width(ink, in->numbers[0]);
    api.cairo_set_line_cap(ink, (cairo_line_cap_t)in->numbers[1]);
    api.cairo_set_line_join(ink, (cairo_line_join_t)in->numbers[2]);
    api.cairo_set_miter_limit(ink, in->numbers[3]);
    api.cairo_set_dash(ink, (const void *)dashes.data, (int)(dashes.length / sizeof(double)), in->numbers[4]);
    return JS_UNDEFINED;
}

/* Both have the same matrix. */
static JSValue take_path(const Arguments *in) {
    cairo_path_t *path = api.cairo_copy_path(in->handles[1]);
    api.cairo_new_path(in->handles[0]);
    api.cairo_append_path(in->handles[0], path);
    api.cairo_path_destroy(path);
    return JS_UNDEFINED;
}

/* The corners of its straight pieces, each as x, y and whether a new run starts there. */
static JSValue flat_path(const Arguments *in) {
    cairo_path_t *path = api.cairo_copy_path_flat(in->handles[0]);
    JSValue corners = JS_NewArray(host.js);
    const cairo_path_data_t *start = NULL;
    for (const cairo_path_data_t *step = path->data; step < path->data + path->num_data;
         step += step->header.length) {
        bool is_move = step->header.type == CAIRO_PATH_MOVE_TO;
        start = is_move ? step + 1 : start;
        const cairo_path_data_t *end = step->header.type == CAIRO_PATH_CLOSE_PATH ? start : step + 1;
        if (end)
            native_append(corners, list_of((double[]){end->point.x, end->point.y, is_move}, 3));
    }
    api.cairo_path_destroy(path);
    return corners;
}

static JSValue current_point(const Arguments *in) {
    double point[2];
    api.cairo_get_current_point(in->handles[0], &point[0], &point[1]);
    return api.cairo_has_current_point(in->handles[0]) ? list_of(point, 2) : JS_NULL;
}

static JSValue path_holds(const Arguments *in) {
    return native_bool((in->numbers[2] == 1 ? api.cairo_in_stroke : api.cairo_in_fill)(
        in->handles[0], in->numbers[0], in->numbers[1]));
}

/* To the box around the path, and a margin in pixels. It keeps a group small. Leaves the matrix plain. */
static JSValue clip_around(const Arguments *in) {
    cairo_t *ink = in->handles[0];
    double left, top, right, bottom, margin = ceil(in->numbers[0]) + 1;
    api.cairo_identity_matrix(ink);
    api.cairo_path_extents(ink, &left, &top, &right, &bottom);
    api.cairo_new_path(ink);
    api.cairo_rectangle(ink, floor(left) - margin, floor(top) - margin, ceil(right - left) + 2 * margin,
                        ceil(bottom - top) + 2 * margin);
    api.cairo_clip(ink);
    return JS_UNDEFINED;
}

static void blur_line(Color *pixels, int count, int step, int radius) {
    uint8_t alphas[LIMIT_SCREEN_SIDE];
    unsigned sum = 0;
    for (int i = 0; i < count; i++)
        alphas[i] = (uint8_t)color_alpha(pixels[(ptrdiff_t)i * step]);
    for (int i = -radius; i < count; i++) {
        sum += i + radius < count ? alphas[i + radius] : 0;
        if (i >= 0)
            pixels[(ptrdiff_t)i * step] = color_with_alpha(0, sum / (unsigned)(2 * radius + 1));
        sum -= i >= radius ? alphas[i - radius] : 0;
    }
}

/* Ends a group, and paints its shadow in the colour that was set before it: blurred by a radius, and moved.
 * Three box blurs are close to a Gaussian one. */
static JSValue paint_shadow(const Arguments *in) {
    cairo_t *ink = in->handles[0];
    cairo_surface_t *group = api.cairo_get_group_target(ink);
    Bitmap bitmap = bitmap_of(group);
    int radius = (int)fmin(200, in->numbers[0]);
    for (int pass = 0; bitmap.pixels && radius > 0 && pass < 3; pass++) {
        for (int y = 0; y < bitmap.height; y++)
            blur_line(bitmap.pixels + (ptrdiff_t)y * bitmap.stride, bitmap.width, 1, radius);
        for (int x = 0; x < bitmap.width; x++)
            blur_line(bitmap.pixels + x, bitmap.height, bitmap.stride, radius);
    }
    api.cairo_surface_mark_dirty(group);
    cairo_pattern_t *shape = api.cairo_pop_group(ink);
    api.cairo_translate(ink, in->numbers[1], in->numbers[2]);
    api.cairo_mask(ink, shape);
    api.cairo_pattern_destroy(shape);
    return JS_UNDEFINED;
}

static JSValue linear_gradient(const Arguments *in) {
    const double *n = in->numbers;
    return native_handle(api.cairo_pattern_create_linear(n[0], n[1], n[2], n[3]), release_pattern);
}

static JSValue radial_gradient(const Arguments *in) {
    const double *n = in->numbers;
    return native_handle(api.cairo_pattern_create_radial(n[0], n[1], n[2], n[3], n[4], n[5]),
                         release_pattern);
}

static JSValue picture_pattern(const Arguments *in) {
    cairo_pattern_t *pattern = api.cairo_pattern_create_for_surface(in->handles[0]);
    api.cairo_pattern_set_extend(pattern, (cairo_extend_t)in->numbers[0]);
    api.cairo_pattern_set_filter(pattern, in->numbers[1] == 1 ? CAIRO_FILTER_GOOD : CAIRO_FILTER_NEAREST);
    return native_handle(pattern, release_pattern);
}

/* Unhinted, as the page's own text is. */
static PangoLayout *new_layout(void) {
    PangoContext *context = api.pango_font_map_create_context(api.pango_cairo_font_map_get_default());
    cairo_font_options_t *options = api.cairo_font_options_create();
    api.cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    api.cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    api.cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    api.pango_cairo_context_set_font_options(context, options);
    api.pango_context_set_round_glyph_positions(context, false);
    return api.pango_layout_new(context);
}

static PangoLayout *layout;

/* Of a text in families, at a size, a weight and a slant. Gives its advance, ascent and descent, and the
 * left, top, width and height of its ink. The next two then draw it. */
static JSValue set_text(const Arguments *in) {
    layout = layout ? layout : new_layout();
    PangoFontDescription *font = api.pango_font_description_new();
    api.pango_font_description_set_family(font, in->texts[1].data);
    api.pango_font_description_set_absolute_size(font, fmax(0.01, fmin(4000, in->numbers[0])) * PANGO_SCALE);
    api.pango_font_description_set_weight(font, (PangoWeight)in->numbers[1]);
    api.pango_font_description_set_style(font, in->numbers[2] == 1 ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
    api.pango_layout_set_font_description(layout, font);
    api.pango_font_description_free(font);
    api.pango_layout_set_text(layout, in->texts[0].data, -1);
    PangoRectangle ink, line;
    api.pango_layout_line_get_extents(api.pango_layout_get_line_readonly(layout, 0), &ink, &line);
    double sizes[] = {line.width, -line.y, line.y + line.height, ink.x, ink.y, ink.width, ink.height};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        sizes[i] /= PANGO_SCALE;
    return list_of(sizes, COUNT_OF(sizes));
}

COMMAND(show_text, api.pango_cairo_show_layout_line(it, api.pango_layout_get_line_readonly(layout, 0)))
COMMAND(trace_text, api.pango_cairo_layout_line_path(it, api.pango_layout_get_line_readonly(layout, 0)))

const Native cairo_natives[] = {
    {"newSurface", "ddv", new_surface},
    {"placeOf", "h", place_of},
    {"exchangePixels", "hvdddd", exchange_pixels},
    {"toPng", "h", to_png},
    {"newContext", "h", new_context},
    {"save", "h", save},
    {"restore", "h", restore},
    {"setMatrix", "hdddddd", set_matrix},
    {"newPath", "h", new_path},
    {"closePath", "h", close_path},
    {"moveTo", "hdd", move_to},
    {"lineTo", "hdd", line_to},
    {"curveTo", "hdddddd", curve_to},
    {"arc", "hdddddd", arc},
    {"rectangle", "hdddd", rectangle},
    {"currentPoint", "h", current_point},
    {"flatPath", "h", flat_path},
    {"takePath", "hh", take_path},
    {"pathHolds", "hddd", path_holds},
    {"fill", "h", fill},
    {"stroke", "h", stroke},
    {"clip", "h", clip},
    {"clipAround", "hd", clip_around},
    {"setFillRule", "hd", set_fill_rule},
    {"setOperator", "hd", set_operator},
    {"setLine", "hdddddv", set_line},
    {"setColor", "hdddd", set_color},
    {"setPattern", "hh", set_pattern},
    {"beginGroup", "h", begin_group},
    {"paintGroup", "hd", paint_group},
    {"paintShadow", "hddd", paint_shadow},
    {"linearGradient", "dddd", linear_gradient},
    {"radialGradient", "dddddd", radial_gradient},
    {"addStop", "hddddd", add_stop},
    {"picturePattern", "hdd", picture_pattern},
    {"placePattern", "hdddddd", place_pattern},
    {"setText", "ttddd", set_text},
    {"showText", "h", show_text},
    {"traceText", "h", trace_text},
    {0},
};

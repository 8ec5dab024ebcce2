#include "paint/backgrounds.h"

#include "paint/gradients.h"

#include <math.h>

static PictureId picture_of(const Layout *layout, Image image, NaturalSize *size) {
    const Names *names = &layout->tree->names;
    return image.source.url ? layout->measurer->picture(layout->measurer->picture_context,
                                                        names_text(names, image.source.base),
                                                        names_text(names, image.source.url), size)
                            : 0;
}

bool item_shows_picture(const Layout *layout, const Item *item, PictureId picture) {
    const Box *box = layout_box(layout, item->box);
    if (item->kind == ITEM_PICTURE)
        return box->metrics->picture.id == picture;
    Name images = item->kind <= ITEM_BACKDROP ? box_style(layout, box)->background_images : NAME_NONE;
    for (size_t i = 0; i < PACKED_COUNT(&layout->tree->names, images, Image); i++)
        if (picture_of(layout, PACKED_AT(&layout->tree->names, images, Image, i), &(NaturalSize){0}) ==
            picture)
            return true;
    return false;
}

static int whole_pixels(double pixels) {
    return pixels <= 0 ? 0 : int_clamp((int)lround(fmin(pixels, LIMIT_PAGE_PIXELS)), 1, LIMIT_PAGE_PIXELS);
}

/* CSS Backgrounds 3, 2.9. A gradient's `natural` size is zero. */
static Size tile_size(Pair stated, NaturalSize natural, double zoom, Rect within) {
    double width = dimension_is_auto(stated.x)
                       ? within.width
                       : length_to_pixels(dimension_resolve(stated.x, length_from_pixels(within.width))),
           height = dimension_is_auto(stated.y)
                        ? within.height
                        : length_to_pixels(dimension_resolve(stated.y, length_from_pixels(within.height)));
    bool is_fitted = stated.x.kind >= DIMENSION_MIN_CONTENT;
    if (!natural.width || !natural.height)
        return is_fitted ? (Size){within.width, within.height}
                         : (Size){whole_pixels(width), whole_pixels(height)};
    if (!is_fitted && !dimension_is_auto(stated.x) && !dimension_is_auto(stated.y))
        return (Size){whole_pixels(width), whole_pixels(height)};
    double across = (double)within.width / natural.width, down = (double)within.height / natural.height;
    double scale = stated.x.kind == DIMENSION_MAX_CONTENT ? fmax(across, down)
                   : is_fitted                            ? fmin(across, down)
                   : !dimension_is_auto(stated.x)         ? width / natural.width
                   : !dimension_is_auto(stated.y)         ? height / natural.height
                   : natural.is_only_ratio                ? fmin(across, down)
                                                          : zoom;
    return (Size){whole_pixels(natural.width * scale), whole_pixels(natural.height * scale)};
}

/* The first tile at or before `edge`, for tiles `size` apart with one at `anchor`. */
static int first_tile(int anchor, int size, int edge) {
    return edge - ((edge - anchor) % size + size) % size;
}

static int clip_edge(const Names *names, const Style *style, size_t layer) {
    return PACKED_AT(names, style->background_clips, uint8_t, layer) % EDGE_TEXT;
}

int background_color_edge(const Names *names, const Style *style) {
    size_t layers = PACKED_COUNT(names, style->background_images, Image);
    return clip_edge(names, style, layers ? layers - 1 : 0);
}

static void paint_layer(const Painter *painter, const Canvas *canvas, const Style *style,
                        const BackgroundArea *area, size_t layer) {
    const Layout *layout = painter->list->layout;
    const Names *names = &layout->tree->names;
    Image image = PACKED_AT(names, style->background_images, Image, layer);
    NaturalSize natural = {0};
    PictureId id = picture_of(layout, image, &natural);
    Rect within =
        PACKED_AT(names, style->background_attachments, uint8_t, layer) == ATTACHMENT_FIXED
            ? (Rect){painter->scroll.x, painter->scroll.y, layout->viewport.width, layout->viewport.height}
            : area->origins[PACKED_AT(names, style->background_origins, uint8_t, layer)];
    Size size = tile_size(PACKED_AT(names, style->background_sizes, Pair, layer), natural,
                          layout->cascade->rules->device.zoom, within);
    Rect tile = {
        within.x + length_round(dimension_resolve(PACKED_AT(names, style->background_x, Dimension, layer),
                                                  length_from_pixels(within.width - size.width))),
        within.y + length_round(dimension_resolve(PACKED_AT(names, style->background_y, Dimension, layer),
                                                  length_from_pixels(within.height - size.height))),
        size.width, size.height};
    const Rounded *shape = &area->clips[clip_edge(names, style, layer)];
    uint8_t repeat = PACKED_AT(names, style->background_repeats, uint8_t, layer);
    Rect covered = rect_intersection(canvas->clip, shape->rect);
    if (repeat == REPEAT_Y || repeat == REPEAT_NONE)
        covered = rect_intersection(covered, (Rect){tile.x, covered.y, tile.width, covered.height});
    if (repeat == REPEAT_X || repeat == REPEAT_NONE)
        covered = rect_intersection(covered, (Rect){covered.x, tile.y, covered.width, tile.height});
    if (rect_is_empty(covered) || rect_is_empty(tile) || (!id && !image.gradient))
        return;
    Canvas part = canvas_clipped(canvas, covered);
    if (image.gradient && painter->only_asks)
        return;
    if (image.gradient) {
        Gradient gradient;
        packed_gradient(names, image.gradient, &gradient);
        gradient_paint(&part, &gradient, style->color, tile, shape);
        return;
    }
    Picture picture = painter->picture(layout->measurer->picture_context, id, size);
    if (painter->only_asks || !picture.bitmap.pixels)
        return;
    for (int y = first_tile(tile.y, size.height, covered.y); y < rect_bottom(covered); y += size.height)
        for (int x = first_tile(tile.x, size.width, covered.x); x < rect_right(covered); x += size.width)
            canvas_draw_picture(&part, &picture, (Rect){x, y, size.width, size.height}, shape);
}

void background_paint(const Painter *painter, const Canvas *canvas, const Style *style,
                      const BackgroundArea *area) {
    const Names *names = &painter->list->layout->tree->names;
    size_t layers = PACKED_COUNT(names, style->background_images, Image);
    if (style->background_color && !painter->only_asks)
        canvas_fill_rounded(canvas, &area->clips[background_color_edge(names, style)], NULL,
                            style_color(style, style->background_color));
    while (layers-- > 0)
        paint_layer(painter, canvas, style, area, layers);
}

/* The geometry of a layer's tiles comes first (CSS Backgrounds 3, 2), then painting one layer, and then
 * keeping a costly background's pixels. Masks are layers too, and come last. */
#include "graphics/paint/backgrounds.h"

#include "graphics/paint/blending.h"
#include "graphics/paint/gradients.h"
#include "graphics/paint/layers.h"
#include "graphics/paint/pixels.h"
#include "graphics/paint/surface.h"

#include <math.h>

PictureId background_picture_of(const Layout *layout, Image image, NaturalSize *size) {
    const Names *names = &layout->tree->names;
    return image.source.url ? layout->measurer->picture(layout->measurer->picture_context,
                                                        names_text(names, image.source.base),
                                                        names_text(names, image.source.url), size)
                            : 0;
}

bool item_shows_picture(const Layout *layout, const Item *item, PictureId picture) {
    const Box *box = layout_box(layout, item->box);
    if (item->kind == ITEM_PICTURE && item->detail == RECORDING_OVERLAY)
        return (box->metrics->picture.id | RECORDING_OVERLAY_BIT) == picture ||
               layout_recording(layout, box).poster == picture;
    if (item->kind == ITEM_PICTURE)
        return box->metrics->picture.id == picture;
    const Style *style = box_style(layout, box);
    if (item->kind == ITEM_BORDER_IMAGE)
        return background_picture_of(layout, style->border_image, &(NaturalSize){0}) == picture;
    Name images = item->kind <= ITEM_BACKDROP ? style->background.images : NAME_NONE;
    if (item->kind == ITEM_MASK)
        images = style->mask.images;
    for (size_t i = 0; i < PACKED_COUNT(&layout->tree->names, images, Image); i++)
        if (background_picture_of(layout, PACKED_AT(&layout->tree->names, images, Image, i),
                                  &(NaturalSize){0}) == picture)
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
    natural.lacks_ratio |= natural.stretches && (natural.lacks_width || natural.lacks_height);
    if (natural.lacks_ratio && !natural.lacks_width && dimension_is_auto(stated.x))
        width = natural.width * zoom;
    if (natural.lacks_ratio && !natural.lacks_height && dimension_is_auto(stated.y))
        height = natural.height * zoom;
    if (!natural.width || !natural.height || natural.lacks_ratio)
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

/* A mask may also name the boxes of a drawing. */
static int edge_named(uint8_t keyword) {
    static const int edges[] = {EDGE_BORDER, EDGE_PADDING, EDGE_CONTENT, EDGE_BORDER,
                                EDGE_BORDER, EDGE_BORDER,  EDGE_CONTENT};
    return edges[keyword];
}

static int clip_edge(const Names *names, const Layers *layers, size_t layer) {
    return edge_named(PACKED_AT(names, layers->clips, uint8_t, layer));
}

int background_color_edge(const Names *names, const Style *style) {
    size_t layers = PACKED_COUNT(names, style->background.images, Image);
    return PACKED_AT(names, style->background.clips, uint8_t, layers ? layers - 1 : 0);
}

/* Along one axis. */
typedef struct {
    int start, size, period;
    bool repeats;
} Tiling;

static int rounded_size(int size, int room) {
    return size && room > 0 ? whole_pixels(room / fmax(1, round((double)room / size))) : size;
}

static Tiling tiling_of(Dimension position, int start, int room, int size, bool repeats, int fit) {
    Tiling tiling = {start + length_round(dimension_resolve(position, length_from_pixels(room - size))), size,
                     size, repeats};
    int count = size ? room / size : 0;
    if (fit == TILES_SPACED && count >= 2)
        return (Tiling){start, size, size + (int)lround((double)(room - count * size) / (count - 1)), true};
    tiling.repeats &= fit != TILES_SPACED;
    return tiling;
}

/* A large one is painted in many pieces, so its shades are remembered. */
static void prepare_gradient(const Painter *painter, const Canvas *canvas, Name gradient, Color current,
                             Size size, Shading *shading) {
    enum { LARGE = 128 };
    Cache *cache = size.width + size.height > LARGE ? painter->layers : NULL;
    uint64_t key = hash_mix(hash_pair(painter->layer_key, (uint64_t)gradient << 32 | current),
                            (uint64_t)size.width << 32 | (uint32_t)size.height);
    Shading *kept = cache ? cache_find(cache, key) : NULL;
    if (kept) {
        memcpy(shading, kept, shading_size(kept));
        return;
    }
    gradient_prepare(shading, canvas, &painter->list->layout->tree->names, gradient, current,
                     (Rect){0, 0, size.width, size.height});
    if (cache && (kept = cache_add_if_spare(cache, key, shading_size(shading), painter->in_use_since)))
        memcpy(kept, shading, shading_size(shading));
}

/* Under a transform, a fixed background scrolls like any other. */
static bool is_under_transform(const Layout *layout, const Box *box) {
    while (box && layout->has_transforms && !style_is_transformed(box_style(layout, box)))
        box = layout_box(layout, box->parent);
    return box && layout->has_transforms;
}

static Rect positioning_area(const Painter *painter, const Layers *layers, const BackgroundArea *area,
                             size_t layer) {
    const Layout *layout = painter->list->layout;
    const Box *box = area->box;
    int attachment = PACKED_AT(&layout->tree->names, layers->attachments, uint8_t, layer);
    Rect own = area->origins[edge_named(PACKED_AT(&layout->tree->names, layers->origins, uint8_t, layer))];
    if (attachment == ATTACHMENT_FIXED && !is_under_transform(layout, box))
        return (Rect){painter->scroll.x, painter->scroll.y, layout->viewport.width, layout->viewport.height};
    if (attachment != ATTACHMENT_LOCAL || !box || !box_has_metrics(box) ||
        box->metrics->inner_plane == box->metrics->plane)
        return own;
    const Plane *plane = plane_at(&painter->list->planes, box->metrics->inner_plane);
    return (Rect){own.x - plane->scroll.x, own.y - plane->scroll.y,
                  own.width + rect_right(plane->content) - rect_right(plane->clip),
                  own.height + rect_bottom(plane->content) - rect_bottom(plane->clip)};
}

static void paint_layer(const Painter *painter, const Canvas *canvas, const Layers *layers,
                        const Style *style, const BackgroundArea *area, size_t layer) {
    const Layout *layout = painter->list->layout;
    const Names *names = &layout->tree->names;
    Image image = PACKED_AT(names, layers->images, Image, layer);
    NaturalSize natural = {0};
    PictureId id = background_picture_of(layout, image, &natural);
    Rect within = positioning_area(painter, layers, area, layer);
    Pair stated = PACKED_AT(names, layers->sizes, Pair, layer);
    Size size = tile_size(stated, natural, style->zoom * (style->scale_so_far > 0 ? style->scale_so_far : 1),
                          within),
         before = size;
    int repeat = PACKED_AT(names, layers->repeats, uint8_t, layer), fit_x = repeat >> REPEAT_FIT_X & 3,
        fit_y = repeat >> REPEAT_FIT_Y & 3;
    if (size.width <= 0 || size.height <= 0 || (!id && !image.gradient))
        return;
    size = (Size){fit_x == TILES_STRETCHED ? rounded_size(size.width, within.width) : size.width,
                  fit_y == TILES_STRETCHED ? rounded_size(size.height, within.height) : size.height};
    if (fit_x == TILES_STRETCHED && fit_y != fit_x && dimension_is_auto(stated.y))
        size.height = whole_pixels((double)before.height * size.width / before.width);
    if (fit_y == TILES_STRETCHED && fit_y != fit_x && dimension_is_auto(stated.x))
        size.width = whole_pixels((double)before.width * size.height / before.height);
    repeat &= REPEAT_NONE;
    Tiling across = tiling_of(PACKED_AT(names, layers->x, Dimension, layer), within.x, within.width,
                              size.width, repeat <= REPEAT_X, fit_x);
    Tiling down = tiling_of(PACKED_AT(names, layers->y, Dimension, layer), within.y, within.height,
                            size.height, repeat == REPEAT_BOTH || repeat == REPEAT_Y, fit_y);
    const Rounded *shape = &area->clips[clip_edge(names, layers, layer)];
    Rect covered = rect_intersection(canvas->clip, shape->rect);
    if (!across.repeats)
        covered = rect_intersection(covered, (Rect){across.start, covered.y, size.width, covered.height});
    if (!down.repeats)
        covered = rect_intersection(covered, (Rect){covered.x, down.start, covered.width, size.height});
    if (rect_is_empty(covered) || (image.gradient && painter->only_asks))
        return;
    Canvas part = canvas_clipped(canvas, covered);
    if (image.gradient) {
        Shading shading;
        prepare_gradient(painter, canvas, image.gradient, style->color, size, &shading);
        shading.tile = (Rect){across.start, down.start, size.width, size.height};
        shading.period = (Size){across.period, down.period};
        canvas_shade(&part, gradient_shade, &shading, shape);
        return;
    }
    Picture picture = painter->picture(layout->measurer->picture_context, id, size);
    if (painter->only_asks || !picture.bitmap.pixels)
        return;
    for (int y = first_tile(down.start, down.period, covered.y); y < rect_bottom(covered); y += down.period)
        for (int x = first_tile(across.start, across.period, covered.x); x < rect_right(covered);
             x += across.period)
            canvas_draw_picture(&part, &picture, (Rect){x, y, size.width, size.height}, shape);
}

static void keep_by_alpha(const Canvas *canvas, const Bitmap *mask) {
    for (int y = 0; y < mask->height; y++) {
        uint32_t *row = canvas_pixel(canvas, canvas->clip.x, canvas->clip.y + y);
        for (int x = 0; x < mask->width; x++) {
            unsigned kept = color_alpha(*bitmap_at(mask, x, y));
            if (kept < 255)
                row[x] = row[x] && kept ? pixel_mixed(row[x], 0, kept) : 0;
        }
    }
}

/* The layer `count` is the colour. */
static void paint_part(const Painter *painter, const Canvas *canvas, const Style *style,
                       const BackgroundArea *area, size_t layer, size_t count) {
    const Names *names = &painter->list->layout->tree->names;
    if (layer < count)
        paint_layer(painter, canvas, &style->background, style, area, layer);
    else if (style->background_color && !painter->only_asks)
        canvas_fill_rounded(canvas, &area->clips[background_color_edge(names, style) % EDGE_TEXT], NULL,
                            style_color(style, style->background_color));
}

/* Layers blend with each other and with nothing behind the box, so all of them are put together apart. */
static void paint_apart(const Painter *painter, const Canvas *canvas, const Style *style,
                        const BackgroundArea *area, size_t count) {
    const Names *names = &painter->list->layout->tree->names;
    Rect rect = canvas->clip;
    size_t bytes = (size_t)rect.width * (size_t)rect.height * sizeof(uint32_t);
    Bitmap all = surface_take(painter->scratch, rect), own = surface_take(painter->scratch, rect),
           letters = surface_take(painter->scratch, rect);
    Canvas on_own = canvas_over(own, rect, canvas->gamma),
           on_letters = canvas_over(letters, rect, canvas->gamma);
    if (!letters.pixels)
        return;
    if (area->paint_letters)
        area->paint_letters(painter, &on_letters, area->box);
    for (size_t layer = count + 1; layer-- > 0; memset(own.pixels, 0, bytes)) {
        paint_part(painter, &on_own, style, area, layer, count);
        int edge = layer < count ? PACKED_AT(names, style->background.clips, uint8_t, layer)
                                 : background_color_edge(names, style);
        if (edge == EDGE_TEXT && area->paint_letters)
            keep_by_alpha(&on_own, &letters);
        blending_apply(all.pixels, own.pixels,
                       layer < count ? PACKED_AT(names, style->background.modes, uint8_t, layer) : 0, 255,
                       rect.width * rect.height);
    }
    for (int y = 0; y < rect.height; y++)
        pixels_blend_over(canvas_pixel(canvas, rect.x, rect.y + y), bitmap_at(&all, 0, y), rect.width);
}

static bool is_cut_to_text(const Layout *layout, const Style *style) {
    Slice clips =
        style->background.clips ? names_text(&layout->tree->names, style->background.clips) : SLICE("");
    return slice_find_byte(clips, EDGE_TEXT) < clips.length;
}

static void paint_anew(const Painter *painter, const Canvas *canvas, const Style *style,
                       const BackgroundArea *area) {
    const Names *names = &painter->list->layout->tree->names;
    size_t count = PACKED_COUNT(names, style->background.images, Image);
    if (painter->only_asks || (!style->background.modes && !is_cut_to_text(painter->list->layout, style))) {
        for (size_t layer = count + 1; layer-- > 0;)
            paint_part(painter, canvas, style, area, layer, count);
        return;
    }
    for (Rect piece = {0}; surface_next_piece(canvas->clip, surface_side(painter->scratch), &piece);) {
        size_t mark = painter->scratch->used;
        Canvas part = canvas_clipped(canvas, piece);
        paint_apart(painter, &part, style, area, count);
        arena_rewind(painter->scratch, mark);
    }
}

typedef struct {
    const Painter *painter;
    const Canvas *canvas;
    const Style *style;
    BackgroundArea area; /* without its clips */
    Point origin;        /* of the layer */
} Kept;

static void fill_tile(const void *context, Rect rect, const Bitmap *out) {
    Kept kept = *(const Kept *)context;
    Canvas canvas = canvas_over(*out, rect_moved(rect, kept.origin.x, kept.origin.y), kept.canvas->gamma);
    for (int edge = EDGE_BORDER; edge <= EDGE_CONTENT; edge++)
        kept.area.clips[edge] = (Rounded){.rect = canvas.clip};
    paint_anew(kept.painter, &canvas, kept.style, &kept.area);
}

static void paint_kept(const Kept *kept, const BackgroundArea *area, const LayerSource *layer) {
    Point origin = kept->origin;
    for (Rect piece = {0};
         surface_next_piece(rect_moved(kept->canvas->clip, -origin.x, -origin.y), LAYER_TILE_SIDE, &piece);) {
        Canvas part = canvas_clipped(kept->canvas, rect_moved(piece, origin.x, origin.y));
        bool is_inside = rounded_covers(
            &area->clips[kept->style->background.clips ? EDGE_CONTENT : EDGE_BORDER], part.clip);
        const Tile *tile = is_inside ? layers_find_tile(kept->painter, layer, piece) : NULL;
        Bitmap out = canvas_bitmap(&part);
        if (tile && tile->kind == TILE_OPAQUE)
            tile_copy(tile, piece, &out);
        else
            paint_anew(kept->painter, &part, kept->style, area);
    }
}

/* One that stays while the page scrolls, or that something moves over, is kept as a layer. */
void background_paint(const Painter *painter, const Canvas *canvas, const Style *style,
                      const BackgroundArea *area) {
    const Layout *layout = painter->list->layout;
    Slice attachments = style->background.attachments
                            ? names_text(&layout->tree->names, style->background.attachments)
                            : SLICE("");
    bool has_fixed = slice_find_byte(attachments, ATTACHMENT_FIXED) < attachments.length;
    bool is_fixed = has_fixed && slice_find_byte(attachments, ATTACHMENT_SCROLL) == attachments.length;
    bool is_repeated =
        is_fixed ? painter->is_scrolling || painter->is_moving : painter->is_moving && !has_fixed;
    bool follows_content = slice_find_byte(attachments, ATTACHMENT_LOCAL) < attachments.length ||
                           (has_fixed && is_under_transform(layout, area->box));
    if (!style->background.images || !is_repeated || follows_content || painter->only_asks ||
        canvas->dithers || is_cut_to_text(layout, style)) {
        paint_anew(painter, canvas, style, area);
        return;
    }
    Rect place = is_fixed ? (Rect){painter->scroll.x, painter->scroll.y, layout->viewport.width,
                                   layout->viewport.height}
                          : area->origins[EDGE_BORDER];
    Kept kept = {painter, canvas, style, *area, {place.x, place.y}};
    uint64_t key = hash_mix(hash_pair((uintptr_t)style, is_fixed ? 0 : (uintptr_t)area->box),
                            (uint64_t)place.width << 32 | (uint32_t)place.height);
    paint_kept(&kept, area, &(LayerSource){key, {fill_tile, &kept}, {0, 0, place.width, place.height}, true});
}

static unsigned mask_strength(uint32_t pixel, bool goes_by_light) {
    return goes_by_light ? (54 * (pixel >> 16 & 255) + 183 * (pixel >> 8 & 255) + 19 * (pixel & 255)) >> 8
                         : color_alpha(pixel);
}

static unsigned composite(int way, unsigned own, unsigned below) {
    enum { ADD, SUBTRACT, INTERSECT, EXCLUDE, WAYS };
    unsigned both = (own * below + 127) / 255;
    const unsigned results[WAYS] = {own + below - both, own - both, both, own + below - 2 * both};
    return results[way % WAYS];
}

void background_apply_mask(const Painter *painter, const Canvas *canvas, const Box *box) {
    enum { LUMINANCE = 2 };
    const Layout *layout = painter->list->layout;
    const Names *names = &layout->tree->names;
    const Style *style = box_style(layout, box);
    size_t count = PACKED_COUNT(names, style->mask.images, Image);
    BackgroundArea area = {0};
    for (int edge = EDGE_BORDER; edge <= EDGE_CONTENT; edge++) {
        area.clips[edge] = box_has_metrics(box) ? shape_of_box(layout, box, edge)
                                                : (Rounded){.rect = area_snapped(box->area)};
        area.origins[edge] = area.clips[edge].rect;
    }
    for (size_t layer = 0; painter->only_asks && layer < count; layer++)
        paint_layer(painter, canvas, &style->mask, style, &area, layer);
    if (painter->only_asks)
        return;
    Rect rect = canvas->clip;
    size_t mark = painter->scratch->used;
    Bitmap all = surface_take(painter->scratch, rect), own = surface_take(painter->scratch, rect);
    Canvas on_own = canvas_over(own, rect, canvas->gamma);
    for (size_t layer = count; own.pixels && layer-- > 0;) {
        BackgroundArea cut = area;
        if (PACKED_AT(names, style->mask.clips, uint8_t, layer) == EDGE_TEXT)
            cut.clips[EDGE_BORDER] = (Rounded){.rect = rect};
        paint_layer(painter, &on_own, &style->mask, style, &cut, layer);
        bool goes_by_light = PACKED_AT(names, style->mask.modes, uint8_t, layer) == LUMINANCE;
        int way = layer + 1 == count ? 0 : PACKED_AT(names, style->mask_composites, uint8_t, layer);
        for (int i = 0; i < rect.width * rect.height; own.pixels[i++] = 0)
            all.pixels[i] =
                composite(way, mask_strength(own.pixels[i], goes_by_light), color_alpha(all.pixels[i])) << 24;
    }
    if (own.pixels)
        keep_by_alpha(canvas, &all);
    arena_rewind(painter->scratch, mark);
}

#include "graphics/paint/border_image.h"

#include "graphics/paint/backgrounds.h"
#include "graphics/paint/gradients.h"

#include <math.h>

enum { STRETCH, REPEAT, ROUND, SPACE };

/* Along one axis, the edges of the three parts: in the picture, and on the canvas. */
typedef struct {
    double source[4];
    int target[4];
    int repeat;
} Cuts;

typedef struct {
    Cuts axes[2];
    bool fills;
    Bitmap picture;
    Shading shading; /* if there is no picture */
} Nine;

bool border_image_is_shown(const Layout *layout, const Style *style) {
    return style->border_image.gradient ||
           background_picture_of(layout, style->border_image, &(NaturalSize){0});
}

static int part_at(const Cuts *cuts, int position) {
    return position < cuts->target[1] ? 0 : 1 + (position >= cuts->target[2]);
}

/* How much larger than in the picture that part is; 0 if it has no size. */
static double scale_of(const Cuts *cuts, int part) {
    double source = cuts->source[part + 1] - cuts->source[part];
    return source > 0 ? (cuts->target[part + 1] - cuts->target[part]) / source : 0;
}

/* Where in the picture a pixel comes from, or -1. A middle part's tiles have the scale of its other axis. */
static int source_at(const Cuts *cuts, int position, double tile_scale) {
    int part = part_at(cuts, position);
    double source = cuts->source[part + 1] - cuts->source[part],
           room = cuts->target[part + 1] - cuts->target[part];
    double into = position + 0.5 - cuts->target[part], tile = source * tile_scale, period = tile;
    if (source <= 0)
        return -1;
    if (part != 1 || cuts->repeat == STRETCH || tile <= 0) {
        period = tile = room;
    } else if (cuts->repeat == ROUND) {
        period = tile = room / fmax(1, round(room / tile));
    } else if (cuts->repeat == REPEAT) {
        into -= (room - tile) / 2;
    } else {
        double count = floor(room / tile), gap = (room - count * tile) / (count + 1);
        into -= gap;
        period += gap;
    }
    into -= floor(into / period) * period;
    return into < tile ? (int)(cuts->source[part] + into / tile * source) : -1;
}

static double tile_scale(const Cuts *other, int part) {
    if (part != 1)
        return scale_of(other, part);
    double scale = scale_of(other, 0) > 0 ? scale_of(other, 0) : scale_of(other, 2);
    return scale > 0 ? scale : 1;
}

static void shade(const void *context, uint32_t *run, int x, int y, int count) {
    const Nine *nine = context;
    const Cuts *across = &nine->axes[0], *down = &nine->axes[1];
    int row = part_at(down, y);
    for (int i = 0; i < count; i++) {
        int column = part_at(across, x + i);
        run[i] = 0;
        if (row == 1 && column == 1 && !nine->fills)
            continue;
        Point from = {source_at(across, x + i, tile_scale(down, row)),
                      source_at(down, y, tile_scale(across, column))};
        if (from.x < 0 || from.y < 0)
            continue;
        if (nine->picture.pixels)
            run[i] = *bitmap_at(&nine->picture, int_min(from.x, nine->picture.width - 1),
                                int_min(from.y, nine->picture.height - 1));
        else
            gradient_shade(&nine->shading, run + i, from.x, from.y, 1);
    }
}

/* `size` is the picture's, and `unit` how many of its pixels a number of the slice stands for. */
static void cut(Nine *nine, const Layout *layout, const Style *style, Rect rect, Size size, Place unit) {
    const Names *names = &layout->tree->names;
    Edges slices = PACKED_AT(names, style->border_slices, Edges, 0),
          stated = PACKED_AT(names, style->border_image_widths, Edges, 0);
    double sliced[SIDE_COUNT], widths[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++) {
        Dimension slice = slices.sides[side], width = stated.sides[side];
        double whole = side % 2 ? size.width : size.height, own_unit = side % 2 ? unit.x : unit.y;
        sliced[side] = fmin(whole, slice.percent * (slice.kind == DIMENSION_NUMBER ? own_unit : whole / 100));
        widths[side] = length_to_pixels(
            dimension_resolve(width, length_from_pixels(side % 2 ? rect.width : rect.height)));
        if (width.kind == DIMENSION_NUMBER)
            widths[side] =
                fmin(LIMIT_PAGE_PIXELS, width.percent * length_to_pixels(style->border_width[side]));
        if (dimension_is_auto(width))
            widths[side] = sliced[side] / own_unit * layout->cascade->rules->device.zoom;
    }
    double fit = fmin(1, fmin(rect.width / fmax(1, widths[SIDE_LEFT] + widths[SIDE_RIGHT]),
                              rect.height / fmax(1, widths[SIDE_TOP] + widths[SIDE_BOTTOM])));
    nine->fills = slices.fills;
    nine->axes[0] = (Cuts){{0, sliced[SIDE_LEFT], size.width - sliced[SIDE_RIGHT], size.width},
                           {rect.x, rect.x + (int)lround(widths[SIDE_LEFT] * fit),
                            rect_right(rect) - (int)lround(widths[SIDE_RIGHT] * fit), rect_right(rect)},
                           style->border_repeat & 15};
    nine->axes[1] = (Cuts){{0, sliced[SIDE_TOP], size.height - sliced[SIDE_BOTTOM], size.height},
                           {rect.y, rect.y + (int)lround(widths[SIDE_TOP] * fit),
                            rect_bottom(rect) - (int)lround(widths[SIDE_BOTTOM] * fit), rect_bottom(rect)},
                           style->border_repeat >> 4};
}

void border_image_paint(const Painter *painter, const Canvas *canvas, const Style *style, Rect rect) {
    const Layout *layout = painter->list->layout;
    double zoom = layout->cascade->rules->device.zoom;
    NaturalSize natural = {0};
    Nine nine;
    nine.picture = (Bitmap){0};
    PictureId id = background_picture_of(layout, style->border_image, &natural);
    if (natural.is_only_ratio)
        natural = (NaturalSize){.width = rect.width, .height = rect.height};
    if (id)
        nine.picture =
            painter->picture(layout->measurer->picture_context, id, (Size){natural.width, natural.height})
                .bitmap;
    if (painter->only_asks || (!nine.picture.pixels && !style->border_image.gradient))
        return;
    if (id) {
        cut(&nine, layout, style, rect, (Size){nine.picture.width, nine.picture.height},
            (Place){(double)nine.picture.width / natural.width,
                    (double)nine.picture.height / natural.height});
    } else {
        cut(&nine, layout, style, rect, (Size){rect.width, rect.height}, (Place){zoom, zoom});
        gradient_prepare(&nine.shading, canvas, &layout->tree->names, style->border_image.gradient,
                         style->color, (Rect){0, 0, rect.width, rect.height});
    }
    Canvas part = canvas_clipped(canvas, rect);
    canvas_shade(&part, shade, &nine, &(Rounded){.rect = rect});
}

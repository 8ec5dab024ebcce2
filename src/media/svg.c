#include "media/svg.h"

#include <math.h>
#include <stdlib.h>

/* Passes over the XML prolog, and leaves `rest` at the root's attributes. */
static HeaderResult find_root(Slice *rest) {
    *rest = slice_skip(*rest, slice_starts_with(*rest, "\xEF\xBB\xBF") ? 3 : 0);
    while (*rest = slice_trim_start(*rest),
           slice_starts_with(*rest, "<?") || slice_starts_with(*rest, "<!")) {
        bool has_subset = slice_find_byte(slice_head(*rest, slice_find_byte(*rest, '>')), '[') <
                          slice_find_byte(*rest, '>');
        Slice end = has_subset ? SLICE("]>") : SLICE(">");
        if (slice_starts_with(*rest, "<!--"))
            end = SLICE("-->");
        *rest = slice_skip(*rest, slice_find(*rest, end) + end.length);
        if (!rest->length)
            return HEADER_NEEDS_MORE;
    }
    if (!slice_starts_with(*rest, "<svg"))
        return HEADER_UNKNOWN;
    *rest = slice_skip(*rest, strlen("<svg"));
    return slice_find_byte(*rest, '>') < rest->length ? HEADER_FOUND : HEADER_NEEDS_MORE;
}

/* False at the tag's end. `value` keeps its quotes. */
static bool next_attribute(Slice *rest, Slice *name, Slice *value) {
    *rest = slice_trim_start(*rest);
    if (!rest->length || rest->data[0] == '>' || rest->data[0] == '/')
        return false;
    *name = slice_trim(slice_cut(rest, '='));
    *rest = slice_trim_start(*rest);
    *value = slice_head(*rest, rest->length ? slice_find_byte(slice_skip(*rest, 1), rest->data[0]) + 2 : 0);
    *rest = slice_skip(*rest, value->length);
    return true;
}

static Slice attribute_of(Slice tag, const char *wanted) {
    for (Slice name, value; next_attribute(&tag, &name, &value);)
        if (slice_is(name, wanted) && value.length >= 2)
            return slice_trim((Slice){value.data + 1, value.length - 2});
    return SLICE("");
}

/* 0 unless it is an absolute length. */
static double pixels_of(Slice length) {
    static const double units[] = {1, 96.0 / 72, 16, 96, 96 / 2.54, 96 / 25.4, 16};
    double number;
    if (!slice_cut_number(&length, &number) || number <= 0)
        return 0;
    int unit = length.length ? slice_word_index(length, "px pt pc in cm mm em") : 0;
    return unit < 0 ? 0 : number * units[unit];
}

/* Its height over its width; 0 without one. */
static double view_box_ratio(Slice tag) {
    double numbers[4] = {0};
    Slice rest = attribute_of(tag, "viewBox");
    for (size_t i = 0; i < COUNT_OF(numbers) && slice_cut_number(&rest, &numbers[i]); i++)
        while (rest.length && (ascii_is_space(rest.data[0]) || rest.data[0] == ','))
            rest = slice_skip(rest, 1);
    return numbers[2] > 0 && numbers[3] > 0 ? numbers[3] / numbers[2] : 0;
}

/* A file in UTF-16 becomes a copy in UTF-8, without the declaration that says otherwise. Returns what to
 * free. */
static char *narrow(Slice *file) {
    bool is_big_endian = slice_starts_with(*file, "\xFE\xFF");
    if (!is_big_endian && !slice_starts_with(*file, "\xFF\xFE"))
        return NULL;
    char *copy = malloc(2 * file->length);
    Writer out = writer_over(copy, copy ? 2 * file->length : 0);
    writer_put_utf16(&out, slice_skip(*file, 2), is_big_endian);
    *file = writer_text(&out);
    if (slice_starts_with(*file, "<?xml"))
        slice_cut(file, '>');
    return copy;
}

static HeaderResult read_size(Slice start, NaturalSize *size) {
    enum { DEFAULT_WIDTH = 300, DEFAULT_HEIGHT = 150, FINE_SIDE = 4800 };
    HeaderResult result = find_root(&start);
    if (result != HEADER_FOUND)
        return result;
    double width = pixels_of(attribute_of(start, "width")), height = pixels_of(attribute_of(start, "height")),
           ratio = view_box_ratio(start);
    bool is_only_ratio = width == 0 && height == 0 && ratio > 0;
    if (is_only_ratio)
        width = FINE_SIDE / fmax(1, ratio);
    if (width == 0)
        width = ratio > 0 ? height / ratio : DEFAULT_WIDTH;
    if (height == 0)
        height = ratio > 0 ? width * ratio : DEFAULT_HEIGHT;
    *size = (NaturalSize){(int)fmax(1, fmin(UINT16_MAX, round(width))),
                          (int)fmax(1, fmin(UINT16_MAX, round(height))), is_only_ratio};
    return HEADER_FOUND;
}

HeaderResult svg_read_size(Slice start, NaturalSize *size) {
    char *copy = narrow(&start);
    HeaderResult result = read_size(start, size);
    free(copy);
    return result;
}

static bool needs_more_than_shapes(Slice file) {
    for (
        Slice marks = SLICE(
            "<text <use <clipPath <mask <image <filter <pattern <marker <style <symbol <!ENTITY currentColor rgba( hsl(");
        marks.length;)
        if (slice_find_folded(file, slice_cut_word(&marks)) < file.length)
            return true;
    return false;
}

/* The same drawing with a root of exactly `size`, so that both libraries fit it alike. */
static void write_sized(Slice file, Size size, Writer *out) {
    Slice tag = file;
    NaturalSize natural = {0};
    svg_read_size(file, &natural);
    find_root(&tag);
    writer_put(out, slice_between(file.data, tag.data));
    writer_format(out, " width=\"%d\" height=\"%d\"", size.width, size.height);
    bool has_view_box = view_box_ratio(tag) > 0;
    if (!has_view_box)
        writer_format(out, " viewBox=\"0 0 %d %d\"", natural.width, natural.height);
    if (!attribute_of(tag, "preserveAspectRatio").length)
        writer_format(out, " preserveAspectRatio=\"%s\"", has_view_box ? "xMidYMid meet" : "none");
    for (Slice name, value; next_attribute(&tag, &name, &value);) {
        if (slice_word_index(name, has_view_box ? "width height" : "width height viewBox") >= 0)
            continue;
        writer_put_byte(out, ' ');
        writer_put(out, slice_between(name.data, slice_end(value)));
    }
    writer_put(out, tag);
}

static void unpremultiply(const Bitmap *bitmap) {
    for (uint32_t *pixel = bitmap->pixels; pixel < bitmap_at(bitmap, 0, bitmap->height); pixel++) {
        unsigned alpha = color_alpha(*pixel);
        if (alpha && alpha < 255)
            *pixel = color_with_alpha(color_from_rgb((*pixel >> 16 & 255) * 255 / alpha,
                                                     (*pixel >> 8 & 255) * 255 / alpha,
                                                     (*pixel & 255) * 255 / alpha),
                                      alpha);
    }
}

static bool draw_with_librsvg(const RsvgCodec *rsvg, Slice file, const Bitmap *target) {
    enum { CAIRO_ARGB32 = 0 };
    void *drawing = rsvg->handle_new_from_data(file.data, file.length, NULL);
    if (!drawing)
        return false;
    void *surface = rsvg->surface_create(target->pixels, CAIRO_ARGB32, target->width, target->height,
                                         target->stride * 4),
         *cairo = rsvg->create(surface);
    bool is_drawn =
        rsvg->render_document(drawing, cairo, (const double[]){0, 0, target->width, target->height}, NULL);
    rsvg->destroy(cairo);
    rsvg->surface_destroy(surface);
    rsvg->unref(drawing);
    unpremultiply(target);
    return is_drawn;
}

static bool draw_shapes(Codecs *codecs, Slice file, const Bitmap *target) {
    SDL_Surface *surface = codecs_open_sdl(codecs) ? codecs_to_argb(codecs->sdl.IMG_LoadSVG_RW, file) : NULL;
    for (int y = 0; surface && y < int_min(surface->h, target->height); y++)
        memcpy(bitmap_at(target, 0, y), (char *)surface->pixels + (ptrdiff_t)y * surface->pitch,
               (size_t)int_min(surface->w, target->width) * sizeof(uint32_t));
    SDL_FreeSurface(surface);
    return surface;
}

static bool draw(Codecs *codecs, Slice file, const Bitmap *target) {
    size_t capacity = 2 * file.length + 256;
    Writer sized = writer_over(malloc(capacity), capacity);
    if (!sized.buffer)
        return false;
    write_sized(file, (Size){target->width, target->height}, &sized);
    bool is_drawn = needs_more_than_shapes(file) && codecs_open_rsvg(codecs)
                        ? draw_with_librsvg(&codecs->rsvg, writer_text(&sized), target)
                        : draw_shapes(codecs, writer_text(&sized), target);
    free(sized.buffer);
    return is_drawn;
}

bool svg_draw(Codecs *codecs, Slice file, const Bitmap *target) {
    char *copy = narrow(&file);
    bool is_drawn = draw(codecs, file, target);
    free(copy);
    return is_drawn;
}

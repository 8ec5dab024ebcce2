#include "media/pictures/svg.h"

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

char *svg_narrow(Slice *file) {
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
    bool stretches = slice_is(attribute_of(start, "preserveAspectRatio"), "none");
    bool lacks_width = width == 0, lacks_height = height == 0,
         lacks_ratio = (lacks_width || lacks_height) && ratio == 0;
    if (is_only_ratio)
        width = FINE_SIDE / fmax(1, ratio);
    if (width == 0)
        width = ratio > 0 ? height / ratio : DEFAULT_WIDTH;
    if (height == 0)
        height = ratio > 0 ? width * ratio : DEFAULT_HEIGHT;
    *size = (NaturalSize){(int)fmax(1, fmin(UINT16_MAX, round(width))),
                          (int)fmax(1, fmin(UINT16_MAX, round(height))),
                          is_only_ratio,
                          lacks_ratio,
                          lacks_width,
                          lacks_height,
                          .is_drawing = true,
                          .stretches = stretches};
    return HEADER_FOUND;
}

HeaderResult svg_read_size(Slice start, NaturalSize *size) {
    char *copy = svg_narrow(&start);
    HeaderResult result = read_size(start, size);
    free(copy);
    return result;
}

/* Diagram editors give the root a background in CSS, which librsvg does not draw. */
static Slice background_of(Slice tag) {
    for (Slice rest = attribute_of(tag, "style"); rest.length;) {
        Slice value = slice_cut(&rest, ';'), name = slice_trim(slice_cut(&value, ':'));
        value = slice_trim(value);
        bool is_plain = value.length < 40 && slice_find_byte(value, '\'') == value.length &&
                        (slice_starts_with(value, "rgb") || slice_find_byte(value, ' ') == value.length) &&
                        !slice_starts_with(value, "url");
        if (is_plain && slice_word_index(name, "background background-color") >= 0)
            return value;
    }
    return SLICE("");
}

Slice svg_write_sized_start(Slice file, Size size, double zoom, Writer *out) {
    Slice tag = file;
    NaturalSize natural = {0};
    svg_read_size(file, &natural);
    find_root(&tag);
    writer_put(out, slice_between(file.data, tag.data));
    writer_format(out, " width=\"%d\" height=\"%d\"", size.width, size.height);
    bool has_view_box = attribute_of(tag, "viewBox").length;
    bool shows_nothing = has_view_box && view_box_ratio(tag) == 0;
    Slice background = background_of(tag);
    /* Placard marks an inline drawing so. */
    bool scales = pixels_of(attribute_of(tag, "width")) > 0 && pixels_of(attribute_of(tag, "height")) > 0 &&
                  !attribute_of(tag, "data-unscaled").length;
    if (!has_view_box && scales)
        writer_format(out, " viewBox=\"0 0 %d %d\"", natural.width, natural.height);
    else if (!has_view_box)
        writer_format(out, " viewBox=\"0 0 %g %g\"", size.width / zoom, size.height / zoom);
    if (!attribute_of(tag, "preserveAspectRatio").length)
        writer_format(out, " preserveAspectRatio=\"%s\"", has_view_box ? "xMidYMid meet" : "none");
    for (Slice name, value; next_attribute(&tag, &name, &value);) {
        if (slice_word_index(name, has_view_box ? "width height" : "width height viewBox") >= 0)
            continue;
        writer_put_byte(out, ' ');
        writer_put(out, slice_between(name.data, slice_end(value)));
    }
    if (shows_nothing)
        return SLICE("/>");
    if (!background.length || !slice_starts_with(tag, ">"))
        return tag;
    writer_format(out, "><rect x='-1e5' y='-1e5' width='2e5' height='2e5' style='stroke:none;fill:%.*s'/>",
                  SLICE_ARGUMENTS(background));
    return slice_skip(tag, 1);
}

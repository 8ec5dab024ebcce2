/* Backgrounds and shadows: lists with an entry for each layer, topmost first. */
#include "engine/style/values/value_parts.h"

enum { LARGEST_ENTRY = sizeof(Shadow) };

static bool parse_list(Slice *rest, const ValueType *entry, const Property *property,
                       const ValueContext *context, Name *list) {
    static const char zeros[LARGEST_ENTRY];
    char entries[LIMIT_LAYERS * LARGEST_ENTRY];
    size_t length = 0;
    do {
        uint32_t record[LARGEST_ENTRY / sizeof(uint32_t)] = {0};
        if (length == LIMIT_LAYERS * entry->size || !entry->parse(rest, property, context, record))
            return false;
        memcpy(entries + length, record, entry->size);
        length += entry->size;
    } while (css_take_delimiter(rest, ','));
    bool is_nothing = length == entry->size && !memcmp(entries, zeros, length);
    *list = is_nothing ? NAME_NONE : names_intern(context->names, (Slice){entries, length});
    return true;
}

static void print_list(Name list, const ValueType *entry, const Property *property, const Names *names,
                       Writer *out) {
    for (size_t i = 0; i == 0 || i < packed_count(names, list, entry->size); i++) {
        uint32_t record[LARGEST_ENTRY / sizeof(uint32_t)];
        writer_put_string(out, i ? ", " : "");
        entry->print(packed_read(names, list, i, record, entry->size), property, names, out);
    }
}

#define LIST_TYPE(name, entry) \
    PARSER(parse_##name) { \
        return parse_list(rest, &entry, property, context, field); \
    } \
    PRINTER(print_##name) { \
        print_list(*(const Name *)field, &entry, property, names, out); \
    } \
    const ValueType value_##name = {sizeof(Name), parse_##name, print_##name}

/* The first of an image-set() serves, whatever its resolution. */
PARSER(parse_image) {
    Image *image = field;
    CssToken token = css_peek(*rest);
    *image = (Image){0};
    if (token.kind == CSS_FUNCTION && slice_word_index(token.text, "image-set -webkit-image-set") >= 0) {
        css_next(rest);
        Slice inside = css_take_block(rest, ')');
        CssToken first = css_peek(inside);
        if (first.kind == CSS_STRING || first.kind == CSS_URL)
            image->source =
                (Reference){value_intern(&first, context->names, context->scratch), context->base};
        return image->source.url || value_take_gradient(&inside, context, &image->gradient);
    }
    return value_take_gradient(rest, context, &image->gradient) ||
           value_url.parse(rest, property, context, &image->source);
}

PRINTER(print_image) {
    const Image *image = field;
    if (!image->gradient) {
        value_url.print(&image->source, property, names, out);
        return;
    }
    Gradient gradient;
    packed_gradient(names, image->gradient, &gradient);
    writer_format(out, "%s%s-gradient(", gradient.repeats ? "repeating-" : "",
                  gradient.is_radial  ? "radial"
                  : gradient.is_conic ? "conic"
                                      : "linear");
    for (uint32_t i = 0; i < gradient.stop_count; i++) {
        value_print_color(gradient.stops[i].color, out);
        writer_put_string(out, i + 1 < gradient.stop_count ? ", " : ")");
    }
}

/* "contain" is kept as the least size of the content, and "cover" as the most. */
PARSER(parse_size) {
    Pair *size = field;
    int keyword = css_take_keyword_of(rest, "contain cover");
    size->x = size->y = (Dimension){.kind = keyword < 0 ? DIMENSION_AUTO
                                            : keyword   ? DIMENSION_MAX_CONTENT
                                                        : DIMENSION_MIN_CONTENT};
    if (keyword >= 0)
        return true;
    if (!value_dimension.parse(rest, property, context, &size->x))
        return false;
    value_take(rest, &value_dimension, property, context, &size->y);
    return true;
}

PRINTER(print_size) {
    const Pair *size = field;
    if (size->x.kind >= DIMENSION_MIN_CONTENT) {
        writer_put_string(out, size->x.kind == DIMENSION_MIN_CONTENT ? "contain" : "cover");
        return;
    }
    value_print_dimension(size->x, out);
    writer_put_byte(out, ' ');
    value_print_dimension(size->y, out);
}

PARSER(parse_repeat) {
    static const char *const ways = "no-repeat repeat space round";
    int across = css_take_keyword_of(rest, ways), down = across < 0 ? -1 : css_take_keyword_of(rest, ways);
    if (across < 0)
        return value_keyword.parse(rest, property, context, field);
    down = down < 0 ? across : down;
    *(uint8_t *)field = across ? (down ? REPEAT_BOTH : REPEAT_X) : (down ? REPEAT_Y : REPEAT_NONE);
    *(uint8_t *)field |=
        (uint8_t)(int_max(0, across - 1) << REPEAT_FIT_X | int_max(0, down - 1) << REPEAT_FIT_Y);
    return true;
}

PRINTER(print_repeat) {
    value_keyword.print(&(uint8_t){*(const uint8_t *)field & REPEAT_NONE}, property, names, out);
}

/* shadow: "none" | color? && length{2,4} && "inset"?. That of text has no spread and no inset. */
PARSER(parse_shadow) {
    Shadow *shadow = field;
    if (css_take_keyword(rest, "none"))
        return true;
    Length lengths[4] = {0};
    size_t count = 0, most = property->flags & INHERITED ? 3 : 4;
    shadow->color = COLOR_CURRENT;
    for (bool has_color = false;;) {
        if (!count && value_take(rest, &value_length, property, context, &lengths[0])) {
            for (count = 1;
                 count < most && value_take(rest, &value_length, property, context, &lengths[count]);)
                count++;
        } else if (!has_color && value_take_color(rest, context, &shadow->color)) {
            has_color = true;
        } else if (most == 4 && !shadow->is_inset && css_take_keyword(rest, "inset")) {
            shadow->is_inset = true;
        } else {
            break;
        }
    }
    *shadow = (Shadow){lengths[0], lengths[1], lengths[2], lengths[3], shadow->color, shadow->is_inset};
    return count >= 2 && shadow->blur >= 0;
}

PRINTER(print_shadow) {
    const Shadow *shadow = field;
    if (!shadow->color) {
        writer_put_string(out, "none");
        return;
    }
    value_print_color(shadow->color, out);
    writer_format(out, " %gpx %gpx %gpx %gpx%s", length_to_pixels(shadow->x), length_to_pixels(shadow->y),
                  length_to_pixels(shadow->blur), length_to_pixels(shadow->spread),
                  shadow->is_inset ? " inset" : "");
}

static const ValueType image_entry = {sizeof(Image), parse_image, print_image},
                       size_entry = {sizeof(Pair), parse_size, print_size},
                       repeat_entry = {sizeof(uint8_t), parse_repeat, print_repeat},
                       shadow_entry = {sizeof(Shadow), parse_shadow, print_shadow};
_Static_assert(sizeof(Pair) <= LARGEST_ENTRY, "raise LARGEST_ENTRY");

const ValueType value_image = {sizeof(Image), parse_image, print_image};
LIST_TYPE(images, image_entry);
LIST_TYPE(sizes, size_entry);
LIST_TYPE(repeats, repeat_entry);
LIST_TYPE(shadows, shadow_entry);
LIST_TYPE(keywords, value_keyword);
LIST_TYPE(positions, value_position);

/* The types of value that properties have: for each, how to read it and how to print it. */
#pragma once

#include "engine/style/sheets/css_scanner.h"
#include "engine/style/values/quantity.h"

typedef struct {
    Units units;
    const Style *parent;
    Names *names;
    Arena *scratch;
    Color current;   /* the element's own, once that is known */
    Name base;       /* what URLs are relative to */
    float root_zoom; /* that the root's font size has in it */
    bool quirks;     /* lengths may lack their unit, and colours their "#" */
    /* These say which sides the logical properties mean. */
    bool is_rtl;
    uint8_t writing_mode;
} ValueContext;

typedef struct Property Property;

typedef struct {
    size_t size;
    /* Takes one value from the front of `rest`. On failure both `rest` and `field` are spoilt. */
    bool (*parse)(Slice *rest, const Property *property, const ValueContext *context, void *field);
    void (*print)(const void *field, const Property *property, const Names *names, Writer *out);
} ValueType;

typedef enum {
    INHERITED = 1 << 0,
    ALLOWS_NEGATIVE = 1 << 1,
    ONLY_PAINTS = 1 << 2, /* inside its box, so it can change while a link is pressed, as colours can */
    ARRANGES = 1 << 3,    /* the content of its box, and does nothing to the box itself */
    IS_DRAWN = 1 << 4,    /* an inline drawing needs its value as it was written, too */
} PropertyFlag;

struct Property {
    const char *name;
    const ValueType *type;
    size_t offset; /* in Style */
    const char *initial;
    unsigned flags;
    const char *keywords; /* separated by spaces */
};

extern const ValueType value_keyword, value_keyword_set, value_integer, value_number, value_length,
    value_border_width, value_dimension, value_position, value_line_height, value_vertical_align, value_color,
    value_url, value_string, value_content, value_font_family, value_font_size, value_font_weight,
    value_placement, value_images, value_sizes, value_repeats, value_shadows, value_keywords, value_positions,
    value_origin, value_corner, value_opacity, value_ratio, value_clip, value_transform, value_translate,
    value_scale, value_tracks, value_areas, value_grid_line, value_quotes, value_text, value_counters,
    value_list_type, value_rotate, value_filters, value_clip_path, value_float_shape, value_paint_order,
    value_edges, value_slices, value_image, value_border_repeat, value_font_settings, value_font_variant,
    value_font_width, value_emphasis, value_clip_margin, value_zoom;

/* A token's text without its escapes, interned. */
Name value_intern(const CssToken *token, Names *names, Arena *scratch);
/* The size in CSS pixels of xx-small (1) to xxx-large (8). */
float font_keyword_size(int keyword, bool monospace, bool quirks);

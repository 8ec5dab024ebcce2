/* A computed style. Equal ones are stored once, so the record is compared byte for byte.
 * Lengths are in screen pixels, with the zoom applied. Each enum follows the order of its
 * property's keywords in properties.c. */
#pragma once

#include "base/measure.h"
#include "engine/markup/names.h"

/* 0 stands for no style. */
typedef uint32_t StyleId;

typedef enum {
    DIMENSION_FIXED,
    DIMENSION_PERCENT,
    DIMENSION_AUTO,
    DIMENSION_NUMBER,
    DIMENSION_MIN_CONTENT,
    DIMENSION_MAX_CONTENT,
    DIMENSION_FIT_CONTENT,
    DIMENSION_STRETCH /* or, of a flex basis, "content" */
} DimensionKind;

/* `fixed` plus `percent` of something that only layout knows. A NUMBER is kept in `percent`. */
typedef struct {
    Length fixed;
    float percent;
    uint32_t kind : 4;
    uint32_t least : 14,
        most : 14; /* whole pixels that min(), max() or clamp() hold a percentage to; 0 for none */
} Dimension;

static inline bool dimension_is_auto(Dimension dimension) {
    return dimension.kind == DIMENSION_AUTO;
}
/* Keywords count as zero. */
static inline Length dimension_resolve(Dimension dimension, Length whole) {
    if (dimension.kind != DIMENSION_PERCENT)
        return dimension.fixed;
    Length length = length_of(dimension.fixed + (double)whole * dimension.percent / 100);
    return int_clamp(length, dimension.least ? dimension.least * PIXEL : -LENGTH_MAX,
                     dimension.most ? dimension.most * PIXEL : LENGTH_MAX);
}

typedef struct {
    float pixels;
    int16_t keyword;     /* 1 to 8 for xx-small to xxx-large, else 0 */
    int16_t is_absolute; /* if not, the monospace font's smaller default applies */
} FontSize;

typedef struct {
    Name url, base;
} Reference;

typedef struct {
    Reference source;
    Name gradient;
} Image;

/* Lists with an entry for each layer of a background or a mask, topmost first. */
typedef struct {
    Name images, x, y, sizes, repeats, attachments, origins, clips, modes;
} Layers;

/* Lists as they were written. */
typedef struct {
    Name durations, delays, easings;
} Timings;

typedef struct {
    Dimension shift;
    uint32_t keyword;
} VerticalAlign;

typedef struct {
    Length width;
    uint32_t edge; /* counts from the padding box */
} ClipMargin;

/* All zero is "auto". */
typedef struct {
    Name name;
    int16_t number, is_span;
} GridLine;

typedef struct {
    uint32_t kind;
    Name text;
} ListType;

enum {
    DISPLAY_INLINE,
    DISPLAY_NONE,
    DISPLAY_CONTENTS,
    DISPLAY_BLOCK,
    DISPLAY_LIST_ITEM,
    DISPLAY_FLOW_ROOT,
    DISPLAY_TABLE,
    DISPLAY_FLEX,
    DISPLAY_GRID,
    DISPLAY_INLINE_BLOCK,
    DISPLAY_INLINE_TABLE,
    DISPLAY_INLINE_FLEX,
    DISPLAY_INLINE_GRID,
    DISPLAY_ROW_GROUP,
    DISPLAY_HEADER_GROUP,
    DISPLAY_FOOTER_GROUP,
    DISPLAY_ROW,
    DISPLAY_CELL,
    DISPLAY_COLUMN_GROUP,
    DISPLAY_COLUMN,
    DISPLAY_CAPTION,
    /* The first flexbox, and the second by its first name. No computed style keeps these. */
    DISPLAY_OLD_BOX,
    DISPLAY_OLD_INLINE_BOX,
    DISPLAY_PREFIXED_FLEX,
    DISPLAY_PREFIXED_INLINE_FLEX,
    DISPLAY_RUBY_TEXT
};
enum { FLOAT_NONE, FLOAT_LEFT, FLOAT_RIGHT, CLEAR_BOTH };
enum { POSITION_STATIC, POSITION_RELATIVE, POSITION_STICKY, POSITION_ABSOLUTE, POSITION_FIXED };
enum { OVERFLOW_VISIBLE, OVERFLOW_HIDDEN, OVERFLOW_CLIP, OVERFLOW_AUTO, OVERFLOW_SCROLL };
/* From the weakest to the strongest, as collapsing table borders compete. */
enum {
    BORDER_NONE,
    BORDER_INSET,
    BORDER_GROOVE,
    BORDER_OUTSET,
    BORDER_RIDGE,
    BORDER_DOTTED,
    BORDER_DASHED,
    BORDER_SOLID,
    BORDER_DOUBLE,
    BORDER_HIDDEN
};
/* The last three are HTML's align attribute, which moves blocks as well as lines. */
enum {
    ALIGN_START,
    ALIGN_END,
    ALIGN_LEFT,
    ALIGN_RIGHT,
    ALIGN_CENTER,
    ALIGN_JUSTIFY,
    ALIGN_ALL_LEFT,
    ALIGN_ALL_RIGHT,
    ALIGN_ALL_CENTER
};
enum {
    VERTICAL_BASELINE,
    VERTICAL_SUB,
    VERTICAL_SUPER,
    VERTICAL_TEXT_TOP,
    VERTICAL_TEXT_BOTTOM,
    VERTICAL_MIDDLE,
    VERTICAL_TOP,
    VERTICAL_BOTTOM,
    VERTICAL_CENTER_ON_BASELINE
};
enum {
    SPACE_NORMAL,
    SPACE_NOWRAP,
    SPACE_PRE_LINE,
    SPACE_PRE,
    SPACE_PRE_WRAP,
    SPACE_BREAK_SPACES,
    SPACE_PRE_ONE_LINE
};
enum { TRANSFORM_NONE, TRANSFORM_CAPITALIZE, TRANSFORM_UPPERCASE, TRANSFORM_LOWERCASE };
enum { LINE_UNDER = 1, LINE_OVER = 2, LINE_THROUGH = 4 };
#define LIST_TYPE_WORDS \
    "none disc circle square disclosure-closed disclosure-open decimal decimal-leading-zero lower-roman " \
    "upper-roman lower-alpha upper-alpha lower-latin upper-latin lower-greek armenian georgian"
enum {
    LIST_NONE,
    LIST_DISC,
    LIST_CIRCLE,
    LIST_SQUARE,
    LIST_CLOSED,
    LIST_OPEN,
    LIST_DECIMAL,
    LIST_DECIMAL_LEADING_ZERO,
    LIST_LOWER_ROMAN,
    LIST_UPPER_ROMAN,
    LIST_LOWER_ALPHA,
    LIST_UPPER_ALPHA,
    LIST_LOWER_LATIN,
    LIST_UPPER_LATIN,
    LIST_LOWER_GREEK,
    LIST_ARMENIAN,
    LIST_GEORGIAN,
    LIST_TEXT
};
enum { ATTACHMENT_SCROLL, ATTACHMENT_FIXED, ATTACHMENT_LOCAL };
enum { EDGE_BORDER, EDGE_PADDING, EDGE_CONTENT, EDGE_TEXT };
enum { FLOW_ROW = 1, FLOW_COLUMN = 2, FLOW_DENSE = 4 };
enum {
    WRITING_ACROSS,
    WRITING_DOWN_FROM_RIGHT,
    WRITING_DOWN_FROM_LEFT,
    WRITING_SIDEWAYS_DOWN,
    WRITING_SIDEWAYS_UP
};
enum { ORIENTATION_MIXED, ORIENTATION_UPRIGHT, ORIENTATION_SIDEWAYS };
enum { TEXT_WRAPS, TEXT_NEVER_WRAPS, TEXT_BALANCES };
enum {
    WIDGET_NONE,
    WIDGET_FIELD,
    WIDGET_CHECKBOX,
    WIDGET_RADIO,
    WIDGET_MENU,
    WIDGET_THUMB,
    WIDGET_SLIDER,
    WIDGET_GAUGE
};
enum { REPEAT_BOTH, REPEAT_X, REPEAT_Y, REPEAT_NONE };
/* Two more bits for each axis say how whole tiles are made to fit. */
enum { REPEAT_FIT_X = 2, REPEAT_FIT_Y = 4, TILES_SPACED = 1, TILES_STRETCHED = 2 };
enum { UNDERLINE_AUTO, UNDERLINE_BELOW_DESCENDERS };
enum { LINE_SOLID, LINE_DOUBLE, LINE_DOTTED, LINE_DASHED, LINE_WAVY };
enum { CONTAINER_NONE, CONTAINER_WIDTH, CONTAINER_SIZE };
#define BLEND_WORDS \
    "normal multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion plus-lighter hue saturation color luminosity"
enum {
    BLEND_NORMAL,
    BLEND_MULTIPLY,
    BLEND_SCREEN,
    BLEND_OVERLAY,
    BLEND_DARKEN,
    BLEND_LIGHTEN,
    BLEND_DODGE,
    BLEND_BURN,
    BLEND_HARD_LIGHT,
    BLEND_SOFT_LIGHT,
    BLEND_DIFFERENCE,
    BLEND_EXCLUSION,
    BLEND_PLUS,
    BLEND_HUE,
    BLEND_SATURATION,
    BLEND_COLOR,
    BLEND_LUMINOSITY
};
enum { FLEX_ROW, FLEX_ROW_REVERSE, FLEX_COLUMN, FLEX_COLUMN_REVERSE };
enum { WRAP_NEVER, WRAP_FORWARD, WRAP_REVERSED };
enum {
    PLACE_AUTO,
    PLACE_NORMAL,
    PLACE_STRETCH,
    PLACE_BASELINE,
    PLACE_FLEX_START,
    PLACE_FLEX_END,
    PLACE_CENTER,
    PLACE_START,
    PLACE_END,
    PLACE_LEFT,
    PLACE_RIGHT,
    PLACE_SELF_START,
    PLACE_SELF_END,
    PLACE_BETWEEN,
    PLACE_AROUND,
    PLACE_EVENLY
};
enum { BIDI_NORMAL, BIDI_EMBED, BIDI_OVERRIDE, BIDI_ISOLATE, BIDI_ISOLATE_OVERRIDE, BIDI_PLAINTEXT };
enum { FIT_FILL, FIT_CONTAIN, FIT_COVER, FIT_NONE, FIT_SCALE_DOWN };
enum { COLUMN_BREAK_AUTO, COLUMN_BREAK_FORCED, COLUMN_BREAK_AVOIDED };
enum {
    CONTAIN_SIZE = 1,
    CONTAIN_WIDTH = 2,
    CONTAIN_LAYOUT = 4,
    CONTAIN_PAINT = 8,
    CONTAIN_CONTENT = 16,
    CONTAIN_STRICT = 32
};
enum { SNAP_X = 1, SNAP_Y = 2, SNAP_BOTH = 4, SNAP_INLINE = 8, SNAP_BLOCK = 16, SNAP_MANDATORY = 32 };
enum { RENDERING_PIXELATED = 2 };
enum { CAPTION_TOP, CAPTION_BOTTOM };
enum { WORDS_NORMAL, WORDS_KEEP_ALL, WORDS_BREAK_ALL, WORDS_BREAK_ANYWHERE };
enum { HYPHENS_MANUAL, HYPHENS_NONE, HYPHENS_AUTO };
enum { WRAP_NORMAL, WRAP_BREAK_WORD, WRAP_ANYWHERE };
/* What an element means in a vocabulary other than HTML. */
enum { ROLE_NONE, ROLE_FILEREF, ROLE_PICTURE };
enum { BREAK_NONE, BREAK_BEFORE, BREAK_AFTER, BREAK_BLOCK };
enum { LEGEND_NONE, LEGEND_TOP, LEGEND_BOTTOM, LEGEND_LEFT, LEGEND_RIGHT };
enum { POINTER_AUTO, POINTER_NONE, POINTER_ALL };

/* Stands for the value of `color`. Transparent colours are stored as 0, so it is no real one. */
#define COLOR_CURRENT 1u
/* Stands for the keyword of a property that has one besides the colours. */
#define COLOR_KEYWORD 2u
#define Z_INDEX_AUTO INT32_MIN

typedef struct {
    /* Inherited. */
    Name font_family;
    FontSize font_size;
    int32_t font_weight;
    float font_width;                       /* in per cent */
    Name font_variations, font_features[4]; /* the later features override the earlier */
    Color color;
    Dimension line_height, text_indent, paragraph_indent;
    Length letter_spacing, word_spacing, border_spacing_x, border_spacing_y;
    Reference list_image;
    Name language;
    int32_t underlines, orphans, widows;
    Name emphasis;
    Color emphasis_color;
    Dimension tab_size;
    ListType list_type;
    Name quotes, text_shadows;
    Color accent_color, text_fill, text_stroke_color;
    Length text_stroke_width;
    Dimension underline_offset;
    uint8_t crosses_ink, last_line_align, combines_text, image_rendering, strokes_first, underline_position;
    uint8_t font_style, font_variant, text_align, text_transform, white_space, visibility, hyphens,
        overflow_wrap;
    uint8_t pointer_events, writing_mode, text_orientation, text_wrap, word_break, list_inside,
        border_collapse, caption_side, hides_empty_cells, server_map, hides_text, is_rtl;

    /* Not inherited. */
    uint8_t display, floating, clear, position, overflow_x, overflow_y, border_box, fixed_table, text_lines;
    uint8_t border_style[SIDE_COUNT], outline_style, opacity, has_ellipsis, widget, appearance, isolates;
    uint8_t role, flow_break, legend, minimized, suppresses_indent, unicode_bidi, object_fit;
    uint8_t border_repeat, blend_mode, keeps_depth, hides_back, line_style, container_type, clones_edges;
    uint8_t fills_columns, spans_columns, rule_style, break_before, break_after, containment, snapping,
        snap_align, transform_box;
    struct {
        uint8_t orientation, is_reversed, packing, alignment, is_one;
    } old_box;
    uint8_t flex_direction, flex_wrap, justify_content, align_content, align_items, align_self;
    uint8_t justify_items, justify_self, grid_flow, avoids_breaks;
    Dimension object_x, object_y;
    Color fill, stroke; /* for `dump style`; a drawing reads them as text, from `variables` */
    Dimension width, height, min_width, min_height, max_width, max_height;
    Dimension margin[SIDE_COUNT], padding[SIDE_COUNT], inset[SIDE_COUNT];
    Dimension natural_width, natural_height; /* of a control or a frame, in place of its content's */
    float aspect_ratio, own_zoom;
    Name radius[4]; /* clockwise from the top left; this and the like are records of packed.h */
    Name clip, box_shadows, transform, translate, rotate, scale, transform_origin;
    Length outline_width, outline_offset;
    Color outline_color;
    Length border_width[SIDE_COUNT];
    Color border_color[SIDE_COUNT], background_color, text_line_color;
    Layers background, mask;
    Name mask_composites, filter, backdrop_filter, clip_path, shape_outside;
    Length shape_margin;
    Image border_image;
    Name border_slices, border_image_widths, border_outsets;
    Length perspective;
    Name perspective_origin, container_names, will_change;
    Dimension line_thickness;
    VerticalAlign vertical_align;
    int32_t z_index, column_span, row_span;
    Dimension old_flex, flex_grow, flex_shrink, flex_basis, row_gap, column_gap;
    int32_t order, line_clamp, column_count; /* the last two are unset unless positive */
    Length column_width, rule_width, snap_padding[2];
    Color rule_color;
    ClipMargin clip_margin;
    Name grid_tracks[2], grid_auto_tracks[2], grid_areas; /* the columns, then the rows */
    GridLine grid_start[2], grid_end[2];
    Name counter_resets, counter_increments, counter_sets;
    Name animation_names, animation_fill_modes, animation_directions, animation_counts, animation_states,
        transition_properties;
    Timings animation, transition;
    Reference content; /* its `url` is the whole value as written, or NAME_NONE */
    Name label, text_before, text_after, anchor, anchor_shape, anchor_coords, target;
    Reference picture;
    Name picture_style;

    /* Derived by the cascade. */
    FontMetrics font;
    float zoom;             /* the screen's, its ancestors' and its own together */
    uint32_t variables;     /* the custom properties in force */
    uint32_t stream_values; /* the stream sheet's values for the element */
    Color line_colors[3];   /* of the under-, over- and through-lines that reach here from any ancestor */
    struct {
        Length thickness, offset; /* 0 and LENGTH_MAX where the font decides */
        uint32_t style;
    } line_look;                              /* of the nearest of those lines */
    float scale_so_far;                       /* that transforms have made it larger by; 0 for none */
    uint8_t is_live;                          /* it is one box's own, and changes with time */
    uint8_t moves;                            /* its transform or opacity is animated */
    uint8_t prepares_world, prepares_surface; /* as what will-change names would */
    uint8_t lines, was_inline;
    uint8_t blockifies;                    /* its children are flex or grid items */
    uint8_t is_layer, is_stacking_context; /* painted apart from the flow; and with all that is inside */
    uint8_t has_default_top_margin, has_default_bottom_margin; /* quirks mode drops these at a cell's edge */
} Style;

static inline Color style_color(const Style *style, Color color) {
    return color == COLOR_CURRENT ? style->color : color;
}
static inline bool style_is_out_of_flow_positioned(const Style *style) {
    return style->position >= POSITION_ABSOLUTE;
}
static inline bool style_is_flex(const Style *style) {
    return style->display == DISPLAY_FLEX || style->display == DISPLAY_INLINE_FLEX;
}
static inline bool style_is_grid(const Style *style) {
    return style->display == DISPLAY_GRID || style->display == DISPLAY_INLINE_GRID;
}
static inline bool style_has_items(const Style *style) {
    return style_is_flex(style) || style_is_grid(style);
}
static inline bool style_has_columns(const Style *style) {
    return (style->column_count > 0 || style->column_width) && !style_has_items(style);
}
static inline bool style_is_transformed(const Style *style) {
    return style->transform || style->translate || style->rotate || style->scale;
}
/* Then it holds even the fixed boxes inside it. */
static inline bool style_is_own_world(const Style *style) {
    return style_is_transformed(style) || style->filter || style->backdrop_filter || style->perspective ||
           style->keeps_depth || style->moves || style->prepares_world ||
           style->containment & (CONTAIN_LAYOUT | CONTAIN_PAINT);
}
/* Whether it and all that is inside must be painted apart, and then worked on. */
static inline bool style_has_effects(const Style *style) {
    return style->filter || style->mask.images || style->clip_path || style->blend_mode || style->moves;
}
static inline bool style_has_border_image(const Style *style) {
    return style->border_image.gradient || style->border_image.source.url;
}
static inline bool style_has_background(const Style *style) {
    return style->background_color || style->background.images;
}
static inline bool style_is_rounded(const Style *style) {
    return style->radius[0] || style->radius[1] || style->radius[2] || style->radius[3];
}
/* The control that Placard draws for it, unless its author wants to. */
static inline uint8_t style_widget(const Style *style) {
    return style->appearance ? style->widget : WIDGET_NONE;
}
static inline bool style_keeps_spaces(const Style *style) {
    return style->white_space >= SPACE_PRE;
}
static inline bool style_keeps_line_ends(const Style *style) {
    return style->white_space >= SPACE_PRE_LINE && style->white_space != SPACE_PRE_ONE_LINE;
}
static inline bool style_wraps(const Style *style) {
    return style->white_space != SPACE_NOWRAP && style->white_space != SPACE_PRE &&
           style->white_space != SPACE_PRE_ONE_LINE && style->text_wrap != TEXT_NEVER_WRAPS;
}

/* The side of the page that a side of a box is, where lines run as `writing_mode` says. The box's top is
 * where its first line is, and its left where a line of English starts. */
static inline Side side_on_page(unsigned writing_mode, Side side) {
    static const Side from_right[] = {SIDE_RIGHT, SIDE_BOTTOM, SIDE_LEFT, SIDE_TOP};
    static const Side from_left[] = {SIDE_LEFT, SIDE_BOTTOM, SIDE_RIGHT, SIDE_TOP};
    static const Side upwards[] = {SIDE_LEFT, SIDE_TOP, SIDE_RIGHT, SIDE_BOTTOM};
    switch (writing_mode) {
    case WRITING_ACROSS: return side;
    case WRITING_DOWN_FROM_LEFT: return from_left[side];
    case WRITING_SIDEWAYS_UP: return upwards[side];
    default: return from_right[side];
    }
}

static inline Lettering style_lettering(const Style *style) {
    if (!style->writing_mode || style->writing_mode >= WRITING_SIDEWAYS_DOWN ||
        style->text_orientation == ORIENTATION_SIDEWAYS)
        return LETTERS_ACROSS;
    return style->text_orientation == ORIENTATION_UPRIGHT ? LETTERS_UPRIGHT : LETTERS_MIXED;
}

static inline bool style_clips(const Style *style) {
    return style->overflow_x != OVERFLOW_VISIBLE || style->overflow_y != OVERFLOW_VISIBLE;
}
static inline Length style_line_height(const Style *style) {
    /* Chromium rounds the font's size to its unit first. */
    double size = (double)(int)(style->font_size.pixels * PIXEL + 0.5f) / PIXEL;
    if (style->line_height.kind == DIMENSION_NUMBER)
        return length_from_pixels(style->line_height.percent * size + 1e-4);
    return dimension_is_auto(style->line_height) ? style->font.line_height : style->line_height.fixed;
}

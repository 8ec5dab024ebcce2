/* The box tree and everything else that layout keeps for a page, all in fixed pools.
 *
 * There are no anonymous blocks: a block container holds blocks and inline content side by side, and
 * an inline box may hold a block. During layout a box's position is relative to the root of its
 * formatting context; placement then turns every position into page coordinates. */
#pragma once

#include "engine/style/cascade.h"

/* 0 stands for none in each. */
typedef uint32_t BoxId, FragmentId, LinkId, PlaneId;

typedef enum {
    BOX_TEXT,
    BOX_INLINE,
    BOX_LINE_BREAK,
    /* From here on, boxes have Metrics. */
    BOX_BLOCK,
    BOX_PICTURE,
    BOX_BULLET,
    BOX_TABLE,
    BOX_CAPTION,
    BOX_COLUMN_GROUP,
    BOX_COLUMN,
    BOX_ROW_GROUP,
    BOX_ROW,
    BOX_CELL,
} BoxKind;

typedef enum {
    BOX_INLINE_LEVEL = 1 << 0,
    BOX_FLOATS = 1 << 1,
    BOX_ABSOLUTE = 1 << 2,
    BOX_IS_ROOT = 1 << 3, /* of a formatting context */
    BOX_ANONYMOUS = 1 << 4,
    BOX_MARKER = 1 << 5,
    BOX_OUTSIDE = 1 << 6, /* a list marker that hangs beside the first line */
    BOX_UNINDENTED = 1 << 7,
    BOX_CLIPS = 1 << 8,
    BOX_GIVES_CANVAS = 1 << 9, /* its background is the page's */
    BOX_MEASURED = 1 << 10,
    BOX_LAID_OUT = 1 << 11,
    BOX_HAS_GRID = 1 << 12,
    BOX_IS_FRAME = 1 << 13,   /* it holds another document */
    BOX_HAS_ITEMS = 1 << 14,  /* it is a flex or grid container */
    BOX_IS_WRAPPER = 1 << 15, /* made only to hold children that may not stand in its parent */
    /* Of text, which is never measured as a box is: a space that allows a break collapsed into its last. */
    BOX_BREAKS_AFTER = BOX_MEASURED,
} BoxFlag;

/* The part that a box plays where lines change their direction; see turning.h. */
typedef enum { TURN_NONE, TURN_INNER, TURN_CROSSWISE, TURN_MIRRORED } Turn;

#define BOX_ID_BITS 0x3FFFFFFFu
#define NO_BASELINE INT32_MIN

/* Borrows one side's border from some box, as collapsed table borders do. */
typedef struct {
    BoxId box : 30;
    unsigned side : 2;
} BorderSource;

typedef struct {
    Length margin[SIDE_COUNT], border[SIDE_COUNT], padding[SIDE_COUNT];
    Length min_content, max_content;      /* without padding and border */
    Length first_baseline, last_baseline; /* from the top of the border box */
    Length content_shift;                 /* the vertical alignment of a cell's or a button's content */
    Length given_height, used_height;     /* of the content, in the last layout */
    Length natural_height, natural_baseline,
        natural_for;    /* when given no height; `natural_for` is one more than the width then */
    Length sticky_room; /* of a grid item: from its top to the end of its area */
    PlaneId plane, inner_plane;
    StyleId first_line_style : 28;
    unsigned turn : 2;
    unsigned fits_outer_columns : 1; /* its own end where those around it do */
    unsigned is_ruby_pair : 1;       /* its last child stands over the others */
    /* A block's record ends with `legend`. */
    union {
        struct {
            PictureId id;
            NaturalSize natural;
            float density; /* of its pixels to a CSS pixel */
            LinkId first_hotspot;
        } picture;
        struct {
            uint32_t columns, rows;
            Length above, below; /* the room that captions take */
        } table;
        BoxId legend; /* of a fieldset */
        struct {
            uint32_t row, rows;
            uint16_t column, columns;
            BorderSource edges[SIDE_COUNT];
        } cell; /* also of columns */
    };
} Metrics;

typedef struct {
    NodeId node; /* of an anonymous box, the element that it serves */
    StyleId style;
    BoxId parent, first_child, next;
    union {
        BoxId last_child; /* ask only one that has a first */
        uint32_t text_length;
    };
    LinkId link; /* the innermost around it */
    uint8_t kind;
    uint8_t level; /* of bidirectional embedding: odd runs from the right */
    uint16_t flags;
    Area area; /* the border box; for text and inlines, the bounds of their fragments */
    FragmentId first_fragment, last_fragment;
    union {
        const char *text_start;
        Metrics *metrics;
    };
} Box;

/* Of a text box, with its white space already collapsed. */
static inline Slice box_text(const Box *box) {
    return (Slice){box->text_start, box->text_length};
}
static inline void box_set_text(Box *box, Slice text) {
    box->text_start = text.data;
    box->text_length = (uint32_t)text.length;
}

enum { FRAGMENT_HAS_LEFT = 1, FRAGMENT_HAS_RIGHT = 2, FRAGMENT_HYPHENATED = 4, FRAGMENT_CUT_SHORT = 8 };

/* Of text: an ellipsis stands for its start, since it runs against its line. */
enum { FRAGMENT_STARTS_LATE = FRAGMENT_HAS_LEFT };

/* A block has these two kinds as well: its part in one column, and the rule between two of its own columns.
 */
enum { FRAGMENT_IS_SLICE = FRAGMENT_HYPHENATED, FRAGMENT_IS_RULE = FRAGMENT_CUT_SHORT };

/* The part of a text or inline box on one line. */
typedef struct {
    Area area;
    FragmentId next;
    uint32_t start, length; /* in the box's text; of a slice, how much of the box comes before and after it */
    float stretch;          /* pixels that justification adds to each space */
    StyleId first_line_style : 28;
    unsigned flags : 4;
} Fragment;

typedef enum { LINK_URL, LINK_FOLD, LINK_CONTROL } LinkKind;

typedef struct {
    Slice shape, coords;
    LinkId next; /* in its picture */
} Hotspot;

typedef struct {
    Slice href;
    Hotspot *hotspot; /* or NULL */
    NodeId node;
    unsigned kind : 2; /* a LinkKind */
    BoxId box : 30;    /* the element's, or for a hotspot the picture's */
} Link;

/* The columns that a box with columns of its own lies in. */
typedef struct {
    Length height; /* 0 unless it is known beforehand */
    Length above;  /* of their long column, above the box */
} OuterColumns;

typedef struct Motion Motion;
typedef struct Grid Grid;

typedef struct {
    Tree *tree;
    Cascade *cascade;
    Motion *motion; /* NULL if nothing is to be animated */
    const Measurer *measurer;
    Arena *scratch;
    Size viewport;
    Pool boxes, fragments, links;
    Arena metrics, text;
    Pool line_items, floats, waiting; /* stacks, used only during layout */
    const Grid *grid;                 /* the innermost that is being laid out */
    OuterColumns outer_columns;       /* of the root that is about to be laid out */
    Map clip_paths;                   /* from an id that a clip-path names to its element */
    Map upright_styles;               /* of the boxes that are laid out lying down */
    Area
        *plain_areas; /* for scripts: of each box before transforms were applied; or NULL if there are none */
    BoxId root;
    BoxId cut; /* of a partial one: the innermost box in which the start of the document ends; or 0 */
    bool has_bidi, has_outlines, has_transforms, has_frames, has_blending, has_containers, has_timings,
        has_turns;
    bool is_partial; /* built from only the start of the document */
} Layout;

static inline Box *layout_box(const Layout *layout, BoxId id) {
    return id ? POOL_AT(&layout->boxes, Box, id) : NULL;
}
static inline BoxId layout_box_id(const Layout *layout, const Box *box) {
    return (BoxId)(box - POOL_AT(&layout->boxes, Box, 0));
}
static inline Fragment *layout_fragment(const Layout *layout, FragmentId id) {
    return id ? POOL_AT(&layout->fragments, Fragment, id) : NULL;
}
static inline Link *layout_link(const Layout *layout, LinkId id) {
    return id ? POOL_AT(&layout->links, Link, id) : NULL;
}
static inline Marks *layout_marks(const Layout *layout) {
    return &layout->cascade->matcher.marks;
}
static inline const Style *box_style(const Layout *layout, const Box *box) {
    return cascade_style(layout->cascade, box->style);
}
static inline const Style *fragment_style(const Layout *layout, const Box *box, const Fragment *fragment) {
    return cascade_style(layout->cascade,
                         fragment->first_line_style ? fragment->first_line_style : box->style);
}

#define FOR_EACH_CHILD(layout, child, parent) \
    for (Box *child = layout_box(layout, (parent)->first_child); child; \
         child = layout_box(layout, child->next))
#define FOR_EACH_FRAGMENT(layout, fragment, box) \
    for (Fragment *fragment = layout_fragment(layout, (box)->first_fragment); fragment; \
         fragment = layout_fragment(layout, fragment->next))

static inline bool box_has_metrics(const Box *box) {
    return box->kind >= BOX_BLOCK;
}
static inline Turn box_turn(const Box *box) {
    return box_has_metrics(box) ? box->metrics->turn : TURN_NONE;
}

static inline bool box_holds_turned(const Box *box) {
    return box_turn(box) > TURN_INNER;
}

static inline bool box_holds_lines(const Box *box) {
    return box->kind == BOX_BLOCK || box->kind == BOX_CELL || box->kind == BOX_CAPTION;
}
static inline bool box_parent_is_rtl(const Layout *layout, const Box *box) {
    return box_style(layout, box->parent ? layout_box(layout, box->parent) : box)->is_rtl;
}
static inline bool box_is_document_root(const Layout *layout, const Box *box) {
    return !box->parent || layout_box(layout, box->parent)->flags & BOX_IS_FRAME;
}

static inline bool box_is_in_flow(const Box *box) {
    return !(box->flags & (BOX_FLOATS | BOX_ABSOLUTE | BOX_OUTSIDE));
}
static inline bool box_is_flow_block(const Box *box) {
    return box_is_in_flow(box) && !(box->flags & BOX_INLINE_LEVEL);
}
/* Text has its parent's style, but not its position. */
static inline bool box_is_positioned(const Layout *layout, const Box *box) {
    return box->kind != BOX_TEXT && box->kind != BOX_BULLET &&
           box_style(layout, box)->position != POSITION_STATIC;
}

static inline bool box_is_layer(const Layout *layout, const Box *box) {
    return box->kind != BOX_TEXT && box_style(layout, box)->is_layer;
}

/* The <legend> that stands in a fieldset's top border, or NULL. */
static inline Box *box_legend(const Layout *layout, const Box *box) {
    return box->kind == BOX_BLOCK ? layout_box(layout, box->metrics->legend) : NULL;
}

static inline const Style *border_source_style(const Layout *layout, BorderSource source) {
    return box_style(layout, layout_box(layout, source.box));
}

static inline Length border_source_width(const Layout *layout, BorderSource source) {
    return source.box ? border_source_style(layout, source)->border_width[source.side] : 0;
}

/* Padding and border. */
static inline Length box_edge(const Box *box, Side side) {
    return box->metrics->border[side] + box->metrics->padding[side];
}
static inline Length box_edges_across(const Box *box) {
    return box_edge(box, SIDE_LEFT) + box_edge(box, SIDE_RIGHT);
}
static inline Length box_edges_down(const Box *box) {
    return box_edge(box, SIDE_TOP) + box_edge(box, SIDE_BOTTOM);
}
static inline Length box_outer_width(const Box *box) {
    return length_add(box->area.width, box->metrics->margin[SIDE_LEFT] + box->metrics->margin[SIDE_RIGHT]);
}
static inline Length box_outer_height(const Box *box) {
    return length_add(box->area.height, box->metrics->margin[SIDE_TOP] + box->metrics->margin[SIDE_BOTTOM]);
}
static inline Area box_padding_area(const Box *box) {
    return box_has_metrics(box) ? area_inset(box->area, box->metrics->border) : box->area;
}
static inline Area box_content_area(const Box *box) {
    return area_inset(box_padding_area(box), box->metrics->padding);
}
/* Where background and border go: a table's leave its captions out. */
static inline Area box_decorated_area(const Box *box) {
    if (box->kind != BOX_TABLE)
        return box->area;
    return area_inset(box->area,
                      (const Length[SIDE_COUNT]){
                          [SIDE_TOP] = box->metrics->table.above, [SIDE_BOTTOM] = box->metrics->table.below});
}

/* The box after `box` in tree order, staying inside `scope`; or NULL. */
static inline Box *box_following(const Layout *layout, const Box *box, const Box *scope) {
    if (box->first_child)
        return layout_box(layout, box->first_child);
    while (box != scope && !box->next)
        box = layout_box(layout, box->parent);
    return box == scope ? NULL : layout_box(layout, box->next);
}

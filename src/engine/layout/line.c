/* A line's items arrive with their widths. They are aligned across, then each gets its height above the
 * baseline, and last they become the fragments that are painted. */
#include "engine/layout/line.h"

#include "base/utf8.h"
#include "engine/layout/bidi.h"

#include <math.h>

typedef struct {
    Line *line;
    Layout *layout;
    LineItem *items;
    uint32_t count;
    double stretch;
    Length height;
} Aligner;

static const Style *style_of(const Aligner *aligner, const LineItem *item) {
    return cascade_style(aligner->layout->cascade, item->piece.style);
}

void line_add_fragment(Layout *layout, Box *box, Fragment fragment) {
    Fragment *added = POOL_ADD(&layout->fragments, Fragment);
    if (!added)
        return;
    *added = fragment;
    FragmentId id = layout->fragments.count - 1;
    *(box->last_fragment ? &layout_fragment(layout, box->last_fragment)->next : &box->first_fragment) = id;
    box->last_fragment = id;
}

/* Drops the spaces that end the line, and makes room for a hyphen there. */
static void trim_end(Aligner *aligner, LineEnd end) {
    bool is_last_text = true;
    for (uint32_t i = aligner->count; i-- > 1;) {
        Piece *piece = &aligner->items[i].piece;
        if (piece->kind == PIECE_ATOM)
            is_last_text = false;
        if (piece->kind != PIECE_TEXT)
            continue;
        piece->soft_hyphen &= is_last_text && end == LINE_WRAPS;
        if (!is_last_text)
            continue;
        double change =
            piece->soft_hyphen
                ? pieces_text_width(aligner->layout, style_of(aligner, &aligner->items[i]), SLICE("-"), 0)
                : -piece->hanging;
        piece->width += change;
        aligner->line->width += change;
        while (piece->hanging != 0 && piece->length && piece_text(piece).data[piece->length - 1] == ' ')
            piece->length--;
        is_last_text = false;
    }
}

static int count_spaces(const Piece *piece) {
    int spaces = 0;
    for (Slice text = piece->kind == PIECE_TEXT ? piece_text(piece) : SLICE(""); text.length;) {
        uint32_t character = utf8_cut(&text);
        spaces += character == ' ' || character == NO_BREAK_SPACE;
    }
    return spaces;
}

/* The share of the spare room that goes to the left of a line. */
static double share_before(const Style *style, uint8_t align) {
    switch (align) {
    case ALIGN_CENTER:
    case ALIGN_ALL_CENTER: return 0.5;
    case ALIGN_LEFT:
    case ALIGN_ALL_LEFT: return 0;
    case ALIGN_RIGHT:
    case ALIGN_ALL_RIGHT: return 1;
    default: return (align == ALIGN_END) != style->is_rtl;
    }
}

static double ellipsis_width(const Aligner *aligner, const LineItem *item) {
    return pieces_text_width(aligner->layout, style_of(aligner, item), SLICE("\u2026"), 0);
}

/* From the item's side that is nearer to the line's start, to the line's end. */
static double room_from(const Aligner *aligner, const LineItem *item, bool is_rtl) {
    Span span = aligner->line->span;
    return is_rtl ? item->end_x - length_to_pixels(span.left) : length_to_pixels(span.right) - item->x;
}

/* The most of its text's start or end that fits, but a character at least. It is found by halving, since a
 * letter's width may depend on its neighbours. */
static Slice part_that_fits(const Aligner *aligner, const LineItem *item, double room, bool keeps_end) {
    Slice text = piece_text(&item->piece), best = text;
    for (size_t least = 1, most = text.length; least <= most;) {
        size_t middle = least + (most - least) / 2, edge = keeps_end ? text.length - middle : middle;
        while (edge && edge < text.length && utf8_is_continuation(text.data[edge]))
            edge = keeps_end ? edge - 1 : edge + 1;
        Slice part = keeps_end ? slice_skip(text, edge) : slice_head(text, edge);
        uint32_t next = keeps_end ? 0 : utf8_first(slice_skip(text, edge));
        bool fits = pieces_text_width(aligner->layout, style_of(aligner, item), part, next) <= room;
        if (fits || least == 1)
            best = part;
        if (fits)
            least = middle + 1;
        else
            most = middle - 1;
    }
    return best;
}

/* Text that runs against its line loses its start. */
static void shorten(const Aligner *aligner, LineItem *item, bool is_rtl) {
    double mark = ellipsis_width(aligner, item);
    item->starts_late = item->piece.box->level % 2 != is_rtl;
    item->is_cut_short = !item->starts_late;
    Slice kept = part_that_fits(aligner, item, room_from(aligner, item, is_rtl) - mark, item->starts_late);
    if (item->is_cut_short) {
        item->piece.length = (uint32_t)kept.length;
        return;
    }
    double width = pieces_text_width(aligner->layout, style_of(aligner, item), kept, 0) + mark;
    item->skipped = item->piece.length - (uint32_t)kept.length;
    *(is_rtl ? &item->x : &item->end_x) = is_rtl ? item->end_x - width : item->x + width;
}

/* Ends the line with the last characters that leave room for an ellipsis, which may be all of them. */
static void cut_short(Aligner *aligner, bool is_rtl) {
    LineItem *last_text = NULL, *cut = NULL;
    for (LineItem *item = aligner->items + 1; item < aligner->items + aligner->count; item++) {
        if (item->piece.kind == PIECE_ATOM)
            last_text = NULL;
        if (item->piece.kind != PIECE_TEXT)
            continue;
        last_text = item;
        double room = room_from(aligner, item, is_rtl);
        if (item->piece.width + ellipsis_width(aligner, item) <= room)
            continue;
        bool is_nearer = !cut || room > room_from(aligner, cut, is_rtl);
        LineItem *beyond = is_nearer ? cut : item;
        if (beyond)
            beyond->piece.length = 0;
        cut = is_nearer ? item : cut;
    }
    if (cut) {
        shorten(aligner, cut, is_rtl);
    } else if (last_text) {
        last_text->is_cut_short = true;
        double mark = ellipsis_width(aligner, last_text);
        *(is_rtl ? &last_text->x : &last_text->end_x) += is_rtl ? -mark : mark;
    }
}

static void align_across(Aligner *aligner, LineEnd end) {
    const Line *line = aligner->line;
    const Style *style = box_style(aligner->layout, line->container);
    double room =
               length_to_pixels(length_add(line->span.right, -line->span.left)) - line->indent - line->width,
           spare = fmax(0, room);
    bool has_own_align = end != LINE_WRAPS && style->last_line_align;
    uint8_t align = has_own_align ? style->last_line_align - 1 : style->text_align;
    int spaces = 0;
    for (uint32_t i = 1; align == ALIGN_JUSTIFY && (end == LINE_WRAPS || has_own_align) && i < aligner->count;
         i++)
        spaces += count_spaces(&aligner->items[i].piece);
    aligner->stretch = spaces ? spare / spaces : 0;

    /* A line that is too long sticks out at its end. */
    double x = length_to_pixels(line->span.left) + (style->is_rtl ? room - spare : line->indent) +
               (spaces ? 0 : spare * share_before(style, align));
    uint32_t open = 0;
    aligner->items[0].x = aligner->items[0].end_x = x;
    for (uint32_t i = 1; i < aligner->count; i++) {
        LineItem *item = &aligner->items[i];
        item->parent = open;
        item->x = x;
        item->end_x = x += item->piece.width + (spaces ? aligner->stretch * count_spaces(&item->piece) : 0);
        if (item->piece.kind == PIECE_OPEN)
            open = i;
        if (item->piece.kind != PIECE_CLOSE || !open)
            continue;
        aligner->items[open].is_closed = !item->is_continued || style_of(aligner, item)->clones_edges;
        open = aligner->items[open].parent;
    }
    if (aligner->layout->has_bidi)
        bidi_reorder(aligner->layout, aligner->items, aligner->count);
    if ((style->has_ellipsis && room < -0.01 && line->container->flags & BOX_CLIPS) ||
        (line->flow->lines_left == 1 && end == LINE_WRAPS))
        cut_short(aligner, style->is_rtl);
    /* An inline box reaches from its first part to its last, as they are seen. */
    for (uint32_t i = aligner->count; --i;) {
        const LineItem *item = &aligner->items[i];
        LineItem *parent = &aligner->items[item->parent];
        if (item->x < parent->x && aligner->layout->has_bidi)
            parent->x = item->x;
        if (aligner->layout->has_bidi ? item->end_x > parent->end_x : !parent->has_end)
            parent->end_x = item->end_x;
        parent->has_end = true;
    }
}

typedef struct {
    Length ascent, descent;
} Extent;

static Extent with_leading(const FontMetrics *font, Length height) {
    Length ascent = length_floor(font->ascent + (height - font->ascent - font->descent) / 2) * PIXEL;
    return (Extent){ascent, height - ascent};
}

static Extent strut_of(const Style *style) {
    return with_leading(&style->font, style_line_height(style));
}

/* Of the margin box. Without a line of its own, an atom stands on its bottom edge. */
static Extent extent_of_atom(const Layout *layout, const Box *box) {
    if (box->kind == BOX_BULLET)
        return strut_of(box_style(layout, box));
    Length baseline = box->kind == BOX_TABLE ? box->metrics->first_baseline : box->metrics->last_baseline,
           height = box_outer_height(box);
    Length ascent =
        baseline == NO_BASELINE || (box->flags & BOX_CLIPS && !(box->flags & BOX_HAS_ITEMS) &&
                                    (!box_style(layout, box)->widget ||
                                     box_style(layout, box)->natural_height.kind == DIMENSION_NUMBER))
            ? height
            : length_add(baseline, box->metrics->margin[SIDE_TOP]);
    bool is_centred =
        layout->has_turns && style_lettering(box_style(layout, layout_box(layout, box->parent)));
    if (is_centred && ascent == height)
        ascent = height / 2;
    return (Extent){ascent, length_add(height, -ascent)};
}

/* How far the baseline lies below its parent's. */
static Length baseline_shift(const Style *style, const Style *parent, Extent extent) {
    Length size = length_from_pixels(parent->font_size.pixels);
    switch (style->vertical_align.keyword) {
    case VERTICAL_SUB: return size / 5 + PIXEL;
    case VERTICAL_SUPER: return -(size / 3 + PIXEL);
    case VERTICAL_TEXT_TOP: return extent.ascent - parent->font.ascent;
    case VERTICAL_TEXT_BOTTOM: return parent->font.descent - extent.descent;
    case VERTICAL_MIDDLE:
        return (extent.ascent - extent.descent) / 2 -
               length_from_pixels(parent->font.x_height / 2 + 0.5 / PIXEL);
    case VERTICAL_CENTER_ON_BASELINE: return (extent.ascent - extent.descent) / 2;
    default: return -dimension_resolve(style->vertical_align.shift, style_line_height(style));
    }
}

static void extend_group(Aligner *aligner, const LineItem *item, Extent extent) {
    LineItem *group = &aligner->items[item->group];
    group->top = int_min(group->top, length_add(item->shift, -extent.ascent));
    group->bottom = int_max(group->bottom, length_add(item->shift, extent.descent));
}

static void add_strut(Aligner *aligner, LineItem *item) {
    if (!item->has_strut)
        extend_group(aligner, item, strut_of(style_of(aligner, item)));
    item->has_strut = true;
}

/* How far its em square stands above the text's line. */
static Length annotation_overflow(const Layout *layout, const Box *annotation) {
    const Style *style = box_style(layout, annotation);
    if (!box_has_metrics(annotation) || annotation->metrics->last_baseline == NO_BASELINE)
        return 0;
    Length baseline = length_add(annotation->area.y, annotation->metrics->last_baseline);
    return int_max(
        0, length_add(length_from_pixels(ceilf(style->font.em_ascent * style->font_size.pixels)), -baseline));
}

/* What ruby and emphasis marks may take without moving the line. */
static Length room_above(const Aligner *aligner) {
    return int_max(0, length_add(aligner->line->top, -aligner->line->flow->last_ink));
}

static void shift_item(Aligner *aligner, uint32_t index) {
    LineItem *item = &aligner->items[index], *parent = &aligner->items[item->parent];
    const Style *style = style_of(aligner, item);
    Extent extent =
        item->piece.kind == PIECE_ATOM ? extent_of_atom(aligner->layout, item->piece.box) : strut_of(style);
    if (style->vertical_align.keyword == VERTICAL_TOP || style->vertical_align.keyword == VERTICAL_BOTTOM) {
        item->group = index;
        item->shift = 0;
    } else {
        item->shift = length_add(parent->shift, baseline_shift(style, style_of(aligner, parent), extent));
    }
    if (item->piece.kind != PIECE_ATOM)
        return;
    const Box *box = item->piece.box;
    if (box->metrics->is_ruby_pair && box->last_child)
        extent.ascent +=
            int_max(0, annotation_overflow(aligner->layout, layout_box(aligner->layout, box->last_child)) -
                           room_above(aligner));
    extend_group(aligner, item, extent);
}

/* A "normal" line is tall enough for the fonts that stand in for missing characters too. */
static void add_fallback_fonts(Aligner *aligner, const LineItem *text) {
    const Measurer *measurer = aligner->layout->measurer;
    const Style *style = style_of(aligner, text);
    if (style->emphasis) {
        Length marks =
            length_round(length_from_pixels((style->font.em_ascent + 0.5) * style->font_size.pixels)) * PIXEL;
        extend_group(aligner, text, (Extent){int_max(0, marks - room_above(aligner)), 0});
    }
    if (!dimension_is_auto(style->line_height))
        return;
    FontMetrics tallest =
        measurer->tallest_font(measurer->text_context, style->font.id, piece_text(&text->piece));
    if (style->writing_mode && style_lettering(style))
        font_metrics_centre(&tallest);
    extend_group(aligner, text, with_leading(&tallest, tallest.line_height));
}

static void add_markers(Aligner *aligner) {
    const Flow *flow = aligner->line->flow;
    for (int i = 0; i < flow->marker_count; i++) {
        const Box *marker = flow->markers[i];
        extend_group(aligner, aligner->items,
                     marker->kind == BOX_PICTURE ? (Extent){marker->area.height, 0}
                                                 : strut_of(box_style(aligner->layout, marker)));
    }
}

/* Leaves in each group's `top` the position of its baseline, from the top of the line. */
static void align_down(Aligner *aligner) {
    /* Outside standards mode, an inline box without text of its own adds no height. */
    bool needs_text = aligner->layout->tree->mode != MODE_STANDARDS;
    LineItem *root = aligner->items;
    for (uint32_t i = 0; i < aligner->count; i++) {
        LineItem *item = &aligner->items[i], *parent = &aligner->items[item->parent];
        PieceKind kind = item->piece.kind;
        item->top = LENGTH_MAX;
        item->bottom = -LENGTH_MAX;
        item->group = parent->group;
        item->shift = parent->shift;
        if (i && (kind == PIECE_OPEN || kind == PIECE_ATOM))
            shift_item(aligner, i);
        if (kind == PIECE_OPEN && (!needs_text || item->piece.width != 0))
            add_strut(aligner, item);
        if ((kind == PIECE_TEXT && item->piece.length) ||
            (kind == PIECE_LINE_END && root->top > root->bottom))
            add_strut(aligner, parent);
        if (kind == PIECE_TEXT && item->piece.length)
            add_fallback_fonts(aligner, item);
    }
    add_markers(aligner);
    if (root->top > root->bottom)
        root->top = root->bottom = 0;
    for (uint32_t i = 1; i < aligner->count; i++) {
        LineItem *group = &aligner->items[i];
        if (group->group != i)
            continue;
        if (group->top > group->bottom)
            group->top = group->bottom = 0;
        Length height = length_add(group->bottom, -group->top);
        if (style_of(aligner, group)->vertical_align.keyword == VERTICAL_TOP)
            root->bottom = int_max(root->bottom, length_add(root->top, height));
        else
            root->top = int_min(root->top, length_add(root->bottom, -height));
    }
    aligner->height = length_add(root->bottom, -root->top);
    for (uint32_t i = 0; i < aligner->count; i++) {
        LineItem *group = &aligner->items[i];
        if (group->group == i)
            group->top = i && style_of(aligner, group)->vertical_align.keyword == VERTICAL_BOTTOM
                             ? length_add(aligner->height, -group->bottom)
                             : -group->top;
    }
}

static Length baseline_of(const Aligner *aligner, const LineItem *item) {
    return length_add(aligner->line->top, length_add(aligner->items[item->group].top, item->shift));
}

static Length to_length(double pixels) {
    return length_of(floor(pixels * PIXEL + 0.5));
}

static Fragment fragment_of(const Aligner *aligner, const LineItem *item) {
    const FontMetrics *font = &style_of(aligner, item)->font;
    Fragment fragment = {.area = {to_length(item->x), length_add(baseline_of(aligner, item), -font->ascent),
                                  to_length(item->end_x - item->x), font->ascent + font->descent}};
    if (!aligner->line->has_content)
        fragment.area = (Area){fragment.area.x, aligner->line->top, 0, 0};
    if (item->piece.style != item->piece.box->style)
        fragment.first_line_style = item->piece.style & 0xFFFFFFF;
    return fragment;
}

static void leave_inline_fragment(const Aligner *aligner, const LineItem *item) {
    const Style *style = style_of(aligner, item);
    Length whole = length_add(aligner->line->whole.right, -aligner->line->whole.left), inset[SIDE_COUNT];
    Fragment fragment = fragment_of(aligner, item);
    bool is_opened = !item->is_continued || style->clones_edges;
    bool has_left = style->is_rtl ? item->is_closed : is_opened,
         has_right = style->is_rtl ? is_opened : item->is_closed;
    fragment.flags = (has_left ? FRAGMENT_HAS_LEFT : 0) | (has_right ? FRAGMENT_HAS_RIGHT : 0);
    for (int side = SIDE_TOP; side < SIDE_COUNT; side += 2)
        inset[side] = aligner->line->has_content
                          ? -style->border_width[side] -
                                int_min(LENGTH_MAX / 8, dimension_resolve(style->padding[side], whole))
                          : 0;
    inset[SIDE_LEFT] = !has_left ? 0
                                 : int_clamp(dimension_resolve(style->margin[SIDE_LEFT], whole),
                                             -LENGTH_MAX / 8, LENGTH_MAX / 8);
    inset[SIDE_RIGHT] = has_right ? int_clamp(dimension_resolve(style->margin[SIDE_RIGHT], whole),
                                              -LENGTH_MAX / 8, LENGTH_MAX / 8)
                                  : 0;
    fragment.area = area_inset(fragment.area, inset);
    if (!item->is_continued)
        item->piece.box->first_fragment = item->piece.box->last_fragment = 0;
    line_add_fragment(aligner->layout, item->piece.box, fragment);
}

static void leave_item(const Aligner *aligner, const LineItem *item) {
    const Line *line = aligner->line;
    const Piece *piece = &item->piece;
    Box *box = piece->box;
    if (box->kind == BOX_TEXT && piece->start == 0)
        box->first_fragment = box->last_fragment = 0;
    if (piece->kind == PIECE_TEXT && piece->length) {
        Fragment fragment = fragment_of(aligner, item);
        fragment.start = piece->start + item->skipped;
        fragment.length = piece->length - item->skipped;
        fragment.stretch = (float)aligner->stretch;
        fragment.flags = item->starts_late    ? FRAGMENT_STARTS_LATE
                         : item->is_cut_short ? FRAGMENT_CUT_SHORT
                         : piece->soft_hyphen ? FRAGMENT_HYPHENATED
                                              : 0;
        line_add_fragment(aligner->layout, box, fragment);
    } else if (piece->kind == PIECE_OPEN) {
        leave_inline_fragment(aligner, item);
    } else if (piece->kind == PIECE_ATOM) {
        Length ascent = box->kind == BOX_BULLET ? box->metrics->last_baseline
                                                : extent_of_atom(aligner->layout, box).ascent;
        box->area.x = length_add(to_length(item->x), box->metrics->margin[SIDE_LEFT]);
        box->area.y =
            length_add(length_add(baseline_of(aligner, item), -ascent), box->metrics->margin[SIDE_TOP]);
    } else if (piece->kind == PIECE_ABSOLUTE) {
        /* Where it would have been, for offsets that are auto. */
        bool was_inline = style_of(aligner, item)->was_inline;
        bool is_rtl = style_of(aligner, aligner->items)->is_rtl;
        bool follows_content = is_rtl ? item->x < aligner->items[0].end_x : item->x > aligner->items[0].x;
        box->area.x = was_inline ? to_length(item->x) : is_rtl ? line->whole.right : line->whole.left;
        box->area.y = length_add(line->top, !was_inline && follows_content ? aligner->height : 0);
        if (!line->has_content)
            flow_add_absolute(line->flow, box);
    } else if (box->kind == BOX_LINE_BREAK) {
        box->area = fragment_of(aligner, item).area;
    }
}

void line_finish(Line *line, LineEnd end) {
    Flow *flow = line->flow;
    Layout *layout = flow->layout;
    Aligner aligner = {line,
                       layout,
                       POOL_AT(&layout->line_items, LineItem, line->first_item),
                       layout->line_items.count - line->first_item,
                       0,
                       0};
    trim_end(&aligner, end);
    align_across(&aligner, end);
    if (line->has_content)
        align_down(&aligner);
    for (uint32_t i = 1; i < aligner.count; i++)
        leave_item(&aligner, &aligner.items[i]);

    if (line->has_content) {
        if (flow->first_line_style)
            line_add_fragment(layout, line->container, fragment_of(&aligner, aligner.items));
        flow->first_line_style = 0;
        line->starts_paragraph = false;
        flow_add_baseline(flow, baseline_of(&aligner, aligner.items),
                          box_style(layout, line->container)->is_rtl ? line->span.right - line->whole.right
                                                                     : line->span.left - line->whole.left);
        flow->y = length_add(line->top, aligner.height);
        flow->last_ink =
            length_add(baseline_of(&aligner, aligner.items), style_of(&aligner, aligner.items)->font.descent);
        if (flow->lines_left > 0 && !--flow->lines_left)
            flow->clamp = flow->y;
    }
    for (uint32_t i = 1; i < aligner.count; i++) {
        const LineItem *item = &aligner.items[i];
        if (item->is_late)
            floats_place(&flow->floats, item->piece.box, style_of(&aligner, item), line->whole, flow->y);
    }
    for (uint32_t i = 1; i < aligner.count; i++)
        if (aligner.items[i].piece.box->kind == BOX_LINE_BREAK)
            flow->y = int_max(flow->y,
                              floats_clearance(&flow->floats, style_of(&aligner, &aligner.items[i])->clear));
    pool_truncate(&layout->line_items, line->first_item);
}

/* Pieces are gathered into chunks, which have no break inside. A chunk that does not fit is split if
 * its style allows; otherwise it starts the next line. */
#include "engine/layout/inline.h"

#include "base/utf8.h"
#include "engine/layout/line.h"

#include <math.h>

typedef struct {
    Line line;
    Pieces pieces;
    Space space;
    bool is_first;
    double narrowing; /* that makes a paragraph's lines about equally long */
} Breaker;

typedef struct {
    uint32_t first_item;
    double width, hanging;
    bool has_content, ends_line;
} Chunk;

static LineItem *item_at(const Breaker *breaker, uint32_t index) {
    return POOL_AT(&breaker->pieces.layout->line_items, LineItem, index);
}

static uint32_t item_count(const Breaker *breaker) {
    return breaker->pieces.layout->line_items.count;
}

static const Style *style_of(const Breaker *breaker, const Piece *piece) {
    return cascade_style(breaker->pieces.layout->cascade, piece->style);
}

static bool push(Breaker *breaker, Piece piece) {
    LineItem *item = POOL_ADD(&breaker->pieces.layout->line_items, LineItem);
    if (item)
        item->piece = piece;
    return item;
}

/* The edge of an inline box that the line's start or end cuts through. */
static void push_cut_edge(Breaker *breaker, Box *box, PieceKind kind) {
    double width = pieces_cloned_edge(&breaker->pieces, box, kind);
    if (push(breaker, (Piece){kind, box, pieces_style_of(&breaker->pieces, box), .width = width}))
        item_at(breaker, item_count(breaker) - 1)->is_continued = true;
    breaker->line.width += width;
}

static void reopen_inlines(Breaker *breaker, Box *box) {
    if (box == breaker->pieces.container)
        return;
    reopen_inlines(breaker, layout_box(breaker->pieces.layout, box->parent));
    push_cut_edge(breaker, box, PIECE_OPEN);
}

static void close_inlines(Breaker *breaker) {
    const Pieces *pieces = &breaker->pieces;
    for (Box *box = pieces_open_box(pieces); box != pieces->container;
         box = layout_box(pieces->layout, box->parent))
        push_cut_edge(breaker, box, PIECE_CLOSE);
}

static void find_room(Breaker *breaker) {
    Line *line = &breaker->line;
    line->span = floats_line_span(&line->flow->floats, breaker->pieces.layout, line->whole, line->top,
                                  style_line_height(box_style(breaker->pieces.layout, line->container)));
}

static void begin_line(Breaker *breaker) {
    Line *line = &breaker->line;
    Pieces *pieces = &breaker->pieces;
    pieces->first_line_style = line->flow->first_line_style;
    pieces->first_line_base = line->flow->first_line_base;
    line->top = flow_next_y(line->flow);
    line->width = line->indent = 0;
    line->has_content = line->has_late_floats = false;
    find_room(breaker);
    push(breaker, (Piece){.kind = PIECE_OPEN,
                          .box = line->container,
                          .style = pieces_style_of(pieces, line->container)});
    reopen_inlines(breaker, pieces_open_box(pieces));
}

static void end_line(Breaker *breaker, LineEnd end) {
    if (breaker->line.has_content)
        breaker->is_first = false;
    /* As in Chromium, no room was left for these. */
    if (breaker->pieces.has_cloned_edges)
        close_inlines(breaker);
    line_finish(&breaker->line, end);
}

static inline double room(const Breaker *breaker) {
    const Line *line = &breaker->line;
    /* The extra 64th of a pixel is Chromium's allowance for rounding. */
    return length_to_pixels(length_add(line->span.right, -line->span.left) + 1) - line->indent - line->width -
           breaker->narrowing + 2e-5;
}

static double hyphen_width(const Breaker *breaker, const Piece *piece) {
    return pieces_text_width(breaker->pieces.layout, style_of(breaker, piece), SLICE("-"), 0);
}

static Chunk gather_chunk(Breaker *breaker) {
    Layout *layout = breaker->pieces.layout;
    Chunk chunk = {.first_item = item_count(breaker)};
    bool is_complete = false;
    for (PieceKind kind; (kind = pieces_peek(&breaker->pieces)) != PIECE_END && kind != PIECE_BLOCK;) {
        if ((is_complete && kind != PIECE_CLOSE) ||
            (kind == PIECE_FLOAT && !chunk.has_content && item_count(breaker) > chunk.first_item))
            break;
        Piece piece = pieces_next(&breaker->pieces);
        if (kind == PIECE_ATOM || kind == PIECE_FLOAT)
            flow_layout_shrunk(layout, piece.box, breaker->space);
        if (kind == PIECE_ATOM)
            piece.width = length_to_pixels(box_outer_width(piece.box));
        if (piece_is_tab(&piece))
            piece.width = pieces_tab_width(style_of(breaker, &piece), breaker->line.width + chunk.width);
        piece_round_end(&piece, breaker->line.width + chunk.width);
        if (!push(breaker, piece)) {
            breaker->pieces.box = NULL;
            break;
        }
        bool is_content = kind == PIECE_TEXT || kind == PIECE_ATOM || kind == PIECE_LINE_END;
        if (kind == PIECE_TEXT || kind == PIECE_ATOM)
            chunk.hanging = piece.hanging - (piece.soft_hyphen ? hyphen_width(breaker, &piece) : 0);
        chunk.width += piece.width;
        chunk.has_content |= is_content || piece.width != 0;
        chunk.ends_line |= kind == PIECE_LINE_END;
        bool is_endless = kind == PIECE_TEXT && piece.length > 256 &&
                          style_of(breaker, &piece)->overflow_wrap && style_wraps(style_of(breaker, &piece));
        is_complete |= piece.break_after || chunk.ends_line || (kind == PIECE_FLOAT && !chunk.has_content) ||
                       (is_endless && chunk.width > room(breaker));
    }
    return chunk;
}

/* The first content settles the line's top, and with it the room and the indent. */
static void start_content(Breaker *breaker, const Chunk *chunk) {
    Line *line = &breaker->line;
    Layout *layout = breaker->pieces.layout;
    flow_settle(line->flow);
    line->top = int_max(line->top, line->flow->y);
    find_room(breaker);
    if (!breaker->is_first && !line->starts_paragraph)
        return;
    line->indent = breaker->is_first
                       ? length_to_pixels(dimension_resolve(box_style(layout, line->container)->text_indent,
                                                            breaker->space.width))
                       : 0;
    for (uint32_t i = chunk->first_item; i < item_count(breaker); i++) {
        const Piece *piece = &item_at(breaker, i)->piece;
        if (piece->kind != PIECE_TEXT)
            continue;
        if (!(piece->box->flags & BOX_UNINDENTED))
            line->indent += length_to_pixels(style_of(breaker, piece)->paragraph_indent.fixed);
        break;
    }
}

typedef enum { SPLIT_AT_SYLLABLE, SPLIT_ANYWHERE } Split;

/* How many bytes of the piece fit in `width`, ending at a place where it may be split; or 0. */
static uint32_t find_split(const Breaker *breaker, const Piece *piece, double width, Split split) {
    enum { LONGEST_WORD = 64 };
    const Layout *layout = breaker->pieces.layout;
    const Style *style = style_of(breaker, piece);
    Slice word = slice_trim(piece_text(piece));
    bool points[LONGEST_WORD] = {0};
    if (!style_wraps(style) || word.data != piece_text(piece).data)
        return 0;
    if (split == SPLIT_AT_SYLLABLE) {
        if (style->hyphens != HYPHENS_AUTO || word.length >= LONGEST_WORD)
            return 0;
        layout->measurer->hyphenate(layout->measurer->text_context,
                                    names_text(&layout->tree->names, style->language), word, points);
        width -= hyphen_width(breaker, piece);
    } else if (!style->overflow_wrap) {
        return 0;
    }
    uint32_t best = 0;
    for (Slice rest = word; rest.length;) {
        const char *start = rest.data;
        utf8_cut(&rest);
        width -= pieces_text_width(layout, style, slice_between(start, rest.data), utf8_first(rest));
        if (!rest.length || (width < 0 && (best || split == SPLIT_AT_SYLLABLE)))
            break;
        if (split == SPLIT_ANYWHERE || points[word.length - rest.length])
            best = (uint32_t)(word.length - rest.length);
    }
    return best;
}

/* Cuts the chunk short inside the text that crosses the line's end. */
static bool split_chunk(Breaker *breaker, Chunk *chunk, Split split) {
    double before = 0, width = room(breaker);
    for (uint32_t i = chunk->first_item; i < item_count(breaker);
         before += item_at(breaker, i++)->piece.width) {
        Piece *piece = &item_at(breaker, i)->piece;
        if (before + piece->width - piece->hanging <= width)
            continue;
        uint32_t length = piece->kind == PIECE_TEXT ? find_split(breaker, piece, width - before, split) : 0;
        if (!length)
            return false;
        pieces_resume_inside(&breaker->pieces, piece, length);
        piece->length = length;
        piece->width =
            pieces_text_width(breaker->pieces.layout, style_of(breaker, piece), piece_text(piece), 0);
        piece->hanging = 0;
        piece->soft_hyphen = split == SPLIT_AT_SYLLABLE;
        pool_truncate(&breaker->pieces.layout->line_items, i + 1);
        chunk->width = before + piece->width;
        chunk->ends_line = false;
        return true;
    }
    return false;
}

static void place_float(Breaker *breaker, LineItem *item) {
    Line *line = &breaker->line;
    Box *box = item->piece.box;
    if (!line->has_content) {
        flow_add_float(line->flow, box, breaker->space);
    } else if (!line->has_late_floats &&
               length_to_pixels(box_outer_width(box)) <= room(breaker) + line->hanging) {
        floats_place(&line->flow->floats, box, style_of(breaker, &item->piece), line->whole, line->top);
    } else {
        item->is_late = line->has_late_floats = true;
    }
    find_room(breaker);
}

/* Words of one box that follow each other become one item. */
static void commit_chunk(Breaker *breaker, const Chunk *chunk) {
    Line *line = &breaker->line;
    uint32_t kept = chunk->first_item;
    line->has_content |= chunk->has_content;
    line->width += chunk->width;
    if (chunk->has_content)
        line->hanging = fmax(0, chunk->hanging);
    for (uint32_t i = chunk->first_item; i < item_count(breaker); i++) {
        LineItem *item = item_at(breaker, i);
        Piece *piece = &item->piece, *last = &item_at(breaker, kept - 1)->piece;
        if (piece->kind == PIECE_FLOAT)
            place_float(breaker, item);
        if (piece->kind == PIECE_TEXT && last->kind == PIECE_TEXT && last->box == piece->box &&
            !piece_is_tab(piece) && !piece_is_tab(last)) {
            last->length += piece->length;
            last->width += piece->width;
            last->hanging = piece->hanging;
            last->soft_hyphen = piece->soft_hyphen;
        } else {
            *item_at(breaker, kept++) = *item;
        }
    }
    pool_truncate(&breaker->pieces.layout->line_items, kept);
}

static bool fits(const Breaker *breaker, const Chunk *chunk) {
    return chunk->width - chunk->hanging <= fmax(0, room(breaker));
}

/* Moves a line that is still empty down past floats until the chunk fits, or none are left. */
static void descend_to_fit(Breaker *breaker, const Chunk *chunk) {
    Line *line = &breaker->line;
    Length height = style_line_height(box_style(breaker->pieces.layout, line->container));
    while (!fits(breaker, chunk) &&
           (line->span.left != line->whole.left || line->span.right != line->whole.right)) {
        line->top = floats_next_level(&line->flow->floats, line->top, height);
        find_room(breaker);
    }
}

/* Most chunks are one more word of the text that the line already ends in, and need none of the above. */
static void extend_last_text(Breaker *breaker) {
    Line *line = &breaker->line;
    Pieces *pieces = &breaker->pieces;
    Piece *last = &item_at(breaker, item_count(breaker) - 1)->piece;
    if (last->kind != PIECE_TEXT || last->box != pieces->box || piece_is_tab(last))
        return;
    double left = room(breaker), before = last->width;
    pieces_extend_text(pieces, last, left);
    line->width += last->width - before;
    line->hanging = last->hanging;
}

/* Adds the next chunk. Returns how the line ends, or LINE_GOES_ON. */
static LineEnd add_chunk(Breaker *breaker) {
    extend_last_text(breaker);
    Pieces before = breaker->pieces;
    Chunk chunk = gather_chunk(breaker);
    bool is_split = false;
    if (chunk.has_content && !breaker->line.has_content) {
        start_content(breaker, &chunk);
        descend_to_fit(breaker, &chunk);
        is_split = !fits(breaker, &chunk) && (split_chunk(breaker, &chunk, SPLIT_AT_SYLLABLE) ||
                                              split_chunk(breaker, &chunk, SPLIT_ANYWHERE));
    } else if (chunk.has_content && !fits(breaker, &chunk) &&
               !(is_split = split_chunk(breaker, &chunk, SPLIT_AT_SYLLABLE))) {
        pool_truncate(&breaker->pieces.layout->line_items, chunk.first_item);
        breaker->pieces = before;
        return LINE_WRAPS;
    }
    commit_chunk(breaker, &chunk);
    PieceKind next = pieces_peek(&breaker->pieces);
    return is_split                                                      ? LINE_WRAPS
           : chunk.ends_line || next == PIECE_END || next == PIECE_BLOCK ? LINE_IS_LAST
                                                                         : LINE_GOES_ON;
}

static Breaker breaker_for(Flow *flow, Box *container, Box *first, Space space) {
    Line line = {.flow = flow,
                 .container = container,
                 .first_item = flow->layout->line_items.count,
                 .whole = {space.left, length_add(space.left, space.width)},
                 .starts_paragraph = true};
    return (Breaker){line, pieces_from(flow->layout, container, first, space.width), space, false, 0};
}

enum { MOST_BALANCED_LINES = 6 };

/* Of the paragraph ahead, without leaving anything behind. Too many if a line overflows. */
static int count_lines(Breaker trial, double narrowing) {
    int count = 0;
    trial.narrowing = narrowing;
    for (LineEnd end = LINE_WRAPS; end == LINE_WRAPS && count <= MOST_BALANCED_LINES; count++) {
        begin_line(&trial);
        if (item_count(&trial) == trial.line.first_item)
            return MOST_BALANCED_LINES + 1;
        while ((end = add_chunk(&trial)) == LINE_GOES_ON)
            continue;
        count += room(&trial) + trial.line.hanging < 0 ? MOST_BALANCED_LINES : 0;
        trial.is_first = trial.line.starts_paragraph = false;
        pool_truncate(&trial.pieces.layout->line_items, trial.line.first_item);
    }
    return count;
}

/* The most that leaves the paragraph with as many lines as it has without. */
static double find_narrowing(const Breaker *breaker) {
    int count = count_lines(*breaker, 0);
    double enough = 0, too_much = length_to_pixels(breaker->space.width);
    while (count > 1 && count <= MOST_BALANCED_LINES && too_much - enough > 1) {
        double middle = (enough + too_much) / 2;
        if (count_lines(*breaker, middle) <= count)
            enough = middle;
        else
            too_much = middle;
    }
    return enough;
}

/* A trial would leave floats placed. Recursion is as deep as the box tree. */
static bool has_floats(const Layout *layout, const Box *first) {
    for (const Box *box = first; box && !box_is_flow_block(box); box = layout_box(layout, box->next))
        if (box->flags & BOX_FLOATS ||
            (box->kind == BOX_INLINE && has_floats(layout, layout_box(layout, box->first_child))))
            return true;
    return false;
}

/* A block inside an inline box interrupts its lines. */
static void add_nested_block(Breaker *breaker) {
    Box *block = pieces_next(&breaker->pieces).box;
    flow_add_block(breaker->line.flow, block, breaker->space);
    breaker->is_first = false;
    breaker->line.starts_paragraph = true;
}

Box *inline_layout(Flow *flow, Box *container, Box *first, Space space, bool is_first) {
    Breaker breaker = breaker_for(flow, container, first, space);
    breaker.is_first = is_first;
    bool balances =
        box_style(flow->layout, container)->text_wrap == TEXT_BALANCES && !has_floats(flow->layout, first);
    LineEnd end = LINE_IS_LAST;
    for (PieceKind next; (next = pieces_peek(&breaker.pieces)) != PIECE_END;) {
        if (next == PIECE_BLOCK && layout_box(flow->layout, breaker.pieces.box->parent) == container)
            break;
        if (next == PIECE_BLOCK) {
            add_nested_block(&breaker);
            continue;
        }
        if (balances && end == LINE_IS_LAST)
            breaker.narrowing = find_narrowing(&breaker);
        begin_line(&breaker);
        if (item_count(&breaker) == breaker.line.first_item)
            return NULL;
        while ((end = add_chunk(&breaker)) == LINE_GOES_ON)
            continue;
        end_line(&breaker, end);
    }
    return breaker.pieces.box;
}

void inline_add_empty_line(Flow *flow, Box *container, Space space) {
    Breaker breaker = breaker_for(flow, container, NULL, space);
    flow_settle(flow);
    begin_line(&breaker);
    breaker.line.has_content = true;
    if (item_count(&breaker) > breaker.line.first_item)
        end_line(&breaker, LINE_IS_LAST);
}

void inline_size_marker(Layout *layout, Box *marker, Space space) {
    const Style *style = box_style(layout, marker);
    if (marker->kind == BOX_TEXT) {
        marker->area = (Area){0, 0, length_from_pixels(pieces_text_width(layout, style, box_text(marker), 0)),
                              style->font.ascent + style->font.descent};
        marker->first_fragment = marker->last_fragment = 0;
    } else {
        flow_layout_shrunk(layout, marker, space);
    }
    const Box *item = layout_box(layout, marker->parent);
    Length width = marker->kind == BOX_TEXT ? marker->area.width : box_outer_width(marker);
    marker->area.x = style->is_rtl ? length_add(length_add(space.left, space.width),
                                                box_edge(item, SIDE_RIGHT) + width - marker->area.width)
                                   : length_add(length_add(space.left, -box_edge(item, SIDE_LEFT)), -width);
}

void inline_hang_marker(Layout *layout, Box *marker, Length baseline, Length indent) {
    marker->area.x = length_add(marker->area.x, indent);
    marker->area.y =
        length_add(baseline, -(marker->kind == BOX_PICTURE ? marker->area.height
                                                           : box_style(layout, marker)->font.ascent));
    if (marker->kind == BOX_TEXT)
        line_add_fragment(layout, marker, (Fragment){.area = marker->area, .length = marker->text_length});
}

/* A cursor walks a block's inline boxes, and cuts text at the places where a line may break. The content
 * widths at the end read the same stream without making lines. */
#include "engine/layout/pieces.h"

#include "base/utf8.h"

#include <math.h>

enum {
    LONGEST_PIECE = 512, /* an endless word comes in parts, so that cutting it into lines stays linear */
    OBJECT = 0xFFFC,
    FIRST_KANA = 0x3040,
};

PieceKind pieces_peek(const Pieces *pieces) {
    const Box *box = pieces->box;
    if (!box)
        return PIECE_END;
    if (box->kind == BOX_TEXT)
        return pieces->offset < box->text_length && box->text_start[pieces->offset] == '\n' ? PIECE_LINE_END
                                                                                            : PIECE_TEXT;
    if (box->kind == BOX_INLINE)
        return pieces->is_leaving ? PIECE_CLOSE : PIECE_OPEN;
    if (box->kind == BOX_LINE_BREAK)
        return PIECE_LINE_END;
    return box->flags & BOX_FLOATS         ? PIECE_FLOAT
           : box->flags & BOX_ABSOLUTE     ? PIECE_ABSOLUTE
           : box->flags & BOX_INLINE_LEVEL ? PIECE_ATOM
                                           : PIECE_BLOCK;
}

static void step_past_box(Pieces *pieces) {
    Box *box = pieces->box, *parent = layout_box(pieces->layout, box->parent);
    pieces->offset = 0;
    if (box->kind == BOX_INLINE && !pieces->is_leaving) {
        pieces->is_leaving = !box->first_child;
        if (box->first_child)
            pieces->box = layout_box(pieces->layout, box->first_child);
        return;
    }
    pieces->is_leaving = !box->next;
    pieces->box = box->next                     ? layout_box(pieces->layout, box->next)
                  : parent == pieces->container ? NULL
                                                : parent;
}

static double inline_edge(const Pieces *pieces, const Style *style, PieceKind edge) {
    Side side = (edge == PIECE_OPEN) != style->is_rtl ? SIDE_LEFT : SIDE_RIGHT;
    Length whole = pieces->containing_width;
    return length_to_pixels(dimension_resolve(style->margin[side], whole)) +
           length_to_pixels(style->border_width[side]) +
           length_to_pixels(dimension_resolve(style->padding[side], whole));
}

Box *pieces_open_box(const Pieces *pieces) {
    if (!pieces->box)
        return pieces->container;
    return pieces->is_leaving ? pieces->box : layout_box(pieces->layout, pieces->box->parent);
}

double pieces_cloned_edge(const Pieces *pieces, const Box *box, PieceKind edge) {
    const Style *style = box_style(pieces->layout, box);
    return style->clones_edges ? inline_edge(pieces, style, edge) : 0;
}

/* The next character on the line, OBJECT for an atom, or 0. `style` becomes that of its parent, and
 * `is_apart` is set if a margin, border or padding comes first. */
static uint32_t upcoming(const Pieces *pieces, const Style **style, bool *is_apart) {
    for (Pieces ahead = *pieces;; step_past_box(&ahead)) {
        PieceKind kind = pieces_peek(&ahead);
        if (kind == PIECE_END || kind == PIECE_BLOCK || kind == PIECE_LINE_END)
            return 0;
        if (kind == PIECE_OPEN || kind == PIECE_CLOSE)
            *is_apart |= inline_edge(pieces, box_style(ahead.layout, ahead.box), kind) != 0;
        if (kind != PIECE_TEXT && kind != PIECE_ATOM)
            continue;
        *style = box_style(ahead.layout,
                           kind == PIECE_TEXT ? ahead.box : layout_box(ahead.layout, ahead.box->parent));
        return kind == PIECE_ATOM ? OBJECT : utf8_first(box_text(ahead.box));
    }
}

static bool is_space(uint32_t character) {
    return character == ' ' || character == '\t';
}

static inline bool may_break(const Pieces *pieces, const Style *style, uint32_t next) {
    uint32_t previous = pieces->before.previous;
    if (is_space(next) || next == '\n' || !next)
        return style->white_space == SPACE_BREAK_SPACES && is_space(next) && is_space(previous);
    if (style->word_break == WORDS_KEEP_ALL && previous >= FIRST_KANA && next >= FIRST_KANA &&
        previous < OBJECT && next < OBJECT)
        return false;
    if (previous == SOFT_HYPHEN)
        return style->hyphens != HYPHENS_NONE;
    return is_space(previous) || previous == OBJECT || next == OBJECT ||
           (style->word_break == WORDS_BREAK_ALL && next < 0x300) ||
           pieces->layout->measurer->may_break(pieces->before, next);
}

StyleId pieces_style_of(const Pieces *pieces, const Box *box) {
    return pieces->first_line_style ? cascade_reinherit(pieces->layout->cascade, box->style,
                                                        pieces->first_line_base, pieces->first_line_style)
                                    : box->style;
}

/* Joiners, marks of direction and the like, which get no letter spacing. */
static bool takes_no_room(uint32_t character) {
    return character == SOFT_HYPHEN || (character >= 0x300 && character < 0x370) ||
           (character >= 0x200B && character <= 0x200F) || (character >= 0x202A && character <= 0x202E) ||
           (character >= 0x2060 && character <= 0x206F) || character == 0xFEFF;
}

double pieces_text_width(const Layout *layout, const Style *style, Slice text, uint32_t next) {
    double width = layout->measurer->text_width(layout->measurer->text_context, style->font.id, text, next);
    while ((style->letter_spacing || style->word_spacing) && text.length) {
        uint32_t character = utf8_cut(&text);
        if (takes_no_room(character) || unicode_is_cursive(character))
            continue;
        width +=
            length_to_pixels(style->letter_spacing +
                             (character == ' ' || character == NO_BREAK_SPACE ? style->word_spacing : 0));
    }
    return width;
}

void piece_round_end(Piece *piece, double position) {
    if (piece->kind != PIECE_TEXT || piece->start + piece->length < piece->box->text_length)
        return;
    double added = ceil((position + piece->width) * PIXEL - 1e-3) / PIXEL - position - piece->width;
    piece->width += added;
    if (piece->hanging != 0)
        piece->hanging += added;
}

double pieces_tab_width(const Style *style, double position) {
    double space = style->font.space_width + length_to_pixels(style->letter_spacing + style->word_spacing);
    double stop = style->tab_size.percent * space + length_to_pixels(style->tab_size.fixed);
    if (stop <= 0)
        return 0;
    double width = stop - fmod(fmax(0, position), stop);
    return width < style->font.space_width / 2 ? width + stop : width;
}

/* Takes characters up to the next place where the line may break. Returns whether it found one. */
static bool take_word(Pieces *pieces, const Style *style, Slice *rest) {
    const char *start = rest->data;
    bool wraps = style_wraps(style), breaks_letters = wraps && style->word_break == WORDS_BREAK_ALL;
    while (rest->length) {
        /* No line breaks between letters, so most of a word needs no thought. */
        size_t letters = 0, most = rest->length < LONGEST_PIECE / 4 ? rest->length : LONGEST_PIECE / 4;
        while (letters < most && !breaks_letters && ascii_is_letter(rest->data[letters]))
            letters++;
        if (letters > 1) {
            pieces->before.previous = (uint32_t)rest->data[letters - 2];
            *rest = slice_skip(*rest, letters - 1);
        }
        uint32_t character = utf8_cut(rest);
        pieces->before = (BreakContext){pieces->before.previous, character};
        if (!rest->length)
            break;
        char next = rest->data[0];
        bool is_cut =
            character == '\t' || next == '\t' || next == '\n' || rest->data - start >= LONGEST_PIECE;
        if (!is_cut && !breaks_letters &&
            (!wraps ||
             (character < 0x80 && ascii_is_alphanumeric((char)character) && ascii_is_alphanumeric(next))))
            continue;
        bool breaks = wraps && may_break(pieces, style, utf8_first(*rest));
        if (breaks || is_cut)
            return breaks;
    }
    return false;
}

static void take_text(Pieces *pieces, Piece *piece) {
    const Style *style = cascade_style(pieces->layout->cascade, piece->style), *next_style = style;
    Slice rest = slice_skip(box_text(piece->box), pieces->offset);
    piece->break_after = take_word(pieces, style, &rest);
    piece->length = (uint32_t)(piece->box->text_length - rest.length) - piece->start;
    pieces->offset += piece->length;
    uint32_t next = utf8_first(rest);
    bool is_apart = false;
    if (!rest.length) {
        step_past_box(pieces);
        next = upcoming(pieces, &next_style, &is_apart);
        piece->break_after = (style_wraps(style) || piece->box->flags & BOX_BREAKS_AFTER ||
                              (style_wraps(next_style) && is_space(pieces->before.previous))) &&
                             may_break(pieces, style, next);
    }
    piece->soft_hyphen = piece->break_after && pieces->before.previous == SOFT_HYPHEN;

    Slice text = piece_text(piece), word = text;
    if (next_style->font.id != style->font.id || is_apart)
        next = 0;
    while (word.length && word.data[word.length - 1] == ' ' && style->white_space != SPACE_BREAK_SPACES &&
           (style_wraps(style) || !style_keeps_spaces(style)))
        word.length--;
    if (word.length < text.length)
        piece->hanging = pieces_text_width(pieces->layout, style, slice_skip(text, word.length), next);
    piece->width = pieces_text_width(pieces->layout, style, word, word.length < text.length ? ' ' : next) +
                   piece->hanging;
}

/* In quirks mode, a cell without a width keeps pictures that touch on one line. */
static bool glues_pictures(const Pieces *pieces) {
    return pieces->layout->tree->mode == MODE_QUIRKS && pieces->container->kind == BOX_CELL &&
           dimension_is_auto(box_style(pieces->layout, pieces->container)->width);
}

/* After the last thing in an inline box, the box around that says whether the line may break. */
static bool leaves_for_wrapping(const Pieces *pieces, const Box *box) {
    while (!box->next && layout_box(pieces->layout, box->parent) != pieces->container)
        box = layout_box(pieces->layout, box->parent);
    return style_wraps(box_style(pieces->layout, layout_box(pieces->layout, box->parent)));
}

Piece pieces_next(Pieces *pieces) {
    Piece piece = {.kind = pieces_peek(pieces), .box = pieces->box, .start = pieces->offset};
    if (piece.kind == PIECE_END)
        return piece;
    piece.style = box_has_metrics(piece.box) ? piece.box->style : pieces_style_of(pieces, piece.box);
    if (piece.kind == PIECE_TEXT) {
        take_text(pieces, &piece);
        return piece;
    }
    if (piece.box->kind != BOX_TEXT || ++pieces->offset == piece.box->text_length)
        step_past_box(pieces);
    const Style *style = cascade_style(pieces->layout->cascade, piece.style);
    if (piece.kind == PIECE_OPEN || piece.kind == PIECE_CLOSE) {
        piece.width = inline_edge(pieces, style, piece.kind);
        pieces->has_cloned_edges |= style->clones_edges;
    } else if (piece.kind == PIECE_ATOM) {
        const Style *around = box_style(pieces->layout, layout_box(pieces->layout, piece.box->parent));
        pieces->before = (BreakContext){0, OBJECT};
        uint32_t next = upcoming(pieces, &style, &(bool){false});
        piece.break_after = (style_wraps(around) || leaves_for_wrapping(pieces, piece.box)) &&
                            may_break(pieces, around, next) && !(piece.box->flags & BOX_MARKER) &&
                            !(piece.box->kind == BOX_PICTURE && glues_pictures(pieces));
    }
    return piece;
}

void pieces_extend_text(Pieces *pieces, Piece *last, double room) {
    const Style *style = cascade_style(pieces->layout->cascade, last->style);
    const char *text = last->box->text_start;
    size_t length = last->box->text_length;
    if (style->white_space != SPACE_NORMAL)
        return;
    for (size_t start = pieces->offset, end; true; start = end + 1) {
        for (end = start; end < length && end - start < LONGEST_PIECE && text[end] != ' ';)
            end++;
        if (end + 1 >= length || text[end] != ' ' || end == start)
            return;
        double word = pieces_text_width(pieces->layout, style, (Slice){text + start, end - start}, ' ');
        if (word > room)
            return;
        last->hanging = pieces_text_width(pieces->layout, style, SLICE(" "),
                                          utf8_first((Slice){text + end + 1, length - end - 1}));
        last->width += word + last->hanging;
        last->soft_hyphen = false;
        room -= word + last->hanging;
        pieces->offset = (uint32_t)end + 1;
        pieces->before = (BreakContext){0, ' '};
        last->length = pieces->offset - last->start;
    }
}

void pieces_resume_inside(Pieces *pieces, const Piece *piece, uint32_t length) {
    pieces->box = piece->box;
    pieces->offset = piece->start + length;
    pieces->is_leaving = false;
    pieces->before = (BreakContext){0};
}

/* The running sums of pieces_content_widths, in pixels. */
typedef struct {
    double min, max;
    double word, line, hanging;
    double floats[CLEAR_BOTH]; /* by side: those beside the current line */
} Widths;

static void end_word(Widths *widths) {
    widths->min = fmax(widths->min, widths->word - widths->hanging);
    widths->word = 0;
}

static void end_line(Widths *widths, uint8_t clear) {
    end_word(widths);
    widths->max = fmax(widths->max, widths->line - widths->hanging + widths->floats[FLOAT_LEFT] +
                                        widths->floats[FLOAT_RIGHT]);
    widths->line = widths->hanging = 0;
    if (clear & FLOAT_LEFT)
        widths->floats[FLOAT_LEFT] = 0;
    if (clear & FLOAT_RIGHT)
        widths->floats[FLOAT_RIGHT] = 0;
}

static void add_whole_box(Layout *layout, Widths *widths, const Piece *piece) {
    const Style *style = box_style(layout, piece->box);
    WidthRange range = sizing_contribution(layout, piece->box);
    double min = length_to_pixels(range.min), max = length_to_pixels(range.max);
    if (piece->kind == PIECE_ATOM) {
        widths->word += min;
        widths->line += max;
        widths->hanging = 0;
        return;
    }
    widths->min = fmax(widths->min, min);
    if (piece->kind == PIECE_FLOAT) {
        if (style->clear)
            end_line(widths, style->clear);
        widths->floats[style->floating] += fmax(0, max);
        return;
    }
    end_line(widths, piece->box->flags & BOX_IS_ROOT ? style->clear : CLEAR_BOTH);
    widths->line = max;
    end_line(widths, CLEAR_BOTH);
}

static bool is_spanner(const Layout *layout, const Box *container, const Piece *piece) {
    return piece->kind == PIECE_BLOCK && box_style(layout, piece->box)->spans_columns &&
           layout_box(layout, piece->box->parent) == container &&
           style_has_columns(box_style(layout, container));
}

WidthRange pieces_content_widths(Layout *layout, Box *container) {
    Box *first = layout_box(layout, container->first_child);
    Pieces pieces = pieces_from(
        layout, container, first && first->flags & BOX_OUTSIDE ? layout_box(layout, first->next) : first, 0);
    Widths widths = {0};
    if (pieces_peek(&pieces) != PIECE_BLOCK && first)
        widths.word = widths.line =
            length_to_pixels(dimension_resolve(box_style(layout, container)->text_indent, 0));
    bool breaks = false;
    for (Piece piece; (piece = pieces_next(&pieces)).kind != PIECE_END; breaks |= piece.break_after) {
        const Style *style = cascade_style(layout->cascade, piece.style);
        if (breaks && piece.kind != PIECE_CLOSE) {
            end_word(&widths);
            breaks = false;
        }
        if (piece_is_tab(&piece))
            piece.width = pieces_tab_width(style, widths.line);
        piece_round_end(&piece, widths.line);
        widths.word += piece.kind == PIECE_TEXT && style->overflow_wrap == WRAP_ANYWHERE && style_wraps(style)
                           ? fmin(piece.width, style->font_size.pixels + piece.hanging)
                           : piece.width;
        widths.line += piece.width;
        if (piece.kind == PIECE_TEXT)
            widths.hanging = piece.hanging;
        else if (piece.kind == PIECE_LINE_END || is_spanner(layout, container, &piece))
            end_line(&widths, CLEAR_BOTH);
        else if (piece.kind == PIECE_ATOM || piece.kind == PIECE_FLOAT || piece.kind == PIECE_BLOCK)
            add_whole_box(layout, &widths, &piece);
    }
    end_line(&widths, CLEAR_BOTH);
    return (WidthRange){length_of(ceil(widths.min * PIXEL - 1e-3)),
                        length_of(ceil(widths.max * PIXEL - 1e-3))};
}

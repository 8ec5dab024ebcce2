/* A block container's content as a stream of pieces: words, the edges of inline boxes, and whole boxes.
 * Both line breaking and the measuring of content widths read it. */
#pragma once

#include "engine/layout/sizing.h"

typedef enum {
    PIECE_END,
    PIECE_TEXT,
    PIECE_OPEN,
    PIECE_CLOSE,
    PIECE_ATOM,
    PIECE_LINE_END,
    PIECE_FLOAT,
    PIECE_ABSOLUTE,
    PIECE_BLOCK
} PieceKind;

typedef struct {
    PieceKind kind;
    Box *box;
    StyleId style;
    uint32_t start, length; /* in the box's text, with the spaces that follow the word */
    double width;           /* in pixels; an atom's is left to the caller, as is a tab's */
    double hanging;         /* the part of `width` that may lie past the line's end */
    bool break_after, soft_hyphen;
} Piece;

/* A position in the stream. It is a plain value: copy it to come back later. */
typedef struct {
    Layout *layout;
    Box *container;
    Length containing_width;
    Box *box; /* NULL at the end */
    uint32_t offset;
    bool is_leaving;       /* `box` is an inline whose content is done */
    bool has_cloned_edges; /* some inline box so far repeats its edges on each line */
    BreakContext before;
    StyleId first_line_style, first_line_base; /* 0 after the first line */
} Pieces;

static inline Pieces pieces_from(Layout *layout, Box *container, Box *first, Length containing_width) {
    return (Pieces){
        .layout = layout, .container = container, .containing_width = containing_width, .box = first};
}
PieceKind pieces_peek(const Pieces *pieces);
Piece pieces_next(Pieces *pieces);
/* Lengthens `last`, the text piece just taken, by the whole words after it that fit in `room`. It stops
 * short of the last word of the box, which may run on into the next. */
void pieces_extend_text(Pieces *pieces, Piece *last, double room);
/* Goes back to just after the first `length` bytes of a text piece. */
void pieces_resume_inside(Pieces *pieces, const Piece *piece, uint32_t length);

/* The innermost inline box that it is in, or else the container. */
Box *pieces_open_box(const Pieces *pieces);
/* The width of an inline box's PIECE_OPEN or PIECE_CLOSE where a line breaks inside it. */
double pieces_cloned_edge(const Pieces *pieces, const Box *box, PieceKind edge);

/* The box's style, which is another on a line that has ::first-line rules. */
StyleId pieces_style_of(const Pieces *pieces, const Box *box);
double pieces_text_width(const Layout *layout, const Style *style, Slice text, uint32_t next);
static inline Slice piece_text(const Piece *piece) {
    return (Slice){piece->box->text_start + piece->start, piece->length};
}
static inline bool piece_is_tab(const Piece *piece) {
    return piece->kind == PIECE_TEXT && piece->length && piece->box->text_start[piece->start] == '\t';
}
/* Where a text box ends, its width is rounded up to a whole Length, as in Chromium. `position` is where the
 * piece starts. */
void piece_round_end(Piece *piece, double position);
/* The width of a tab that starts `position` pixels into its line. */
double pieces_tab_width(const Style *style, double position);

WidthRange pieces_content_widths(Layout *layout, Box *container);

/* One line: aligning its items across (CSS 2.1, 16.2) and down (10.8), and leaving their fragments. */
#pragma once

#include "engine/layout/flow.h"
#include "engine/layout/pieces.h"

typedef struct {
    Piece piece;
    bool is_continued; /* an inline box that opened on an earlier line, or closes on a later one */
    bool is_late;      /* a float that must wait until the line is done */
    bool is_closed, has_strut, has_end, is_cut_short, starts_late;
    uint32_t skipped; /* bytes of a text that starts late */
    uint32_t parent;  /* the item that opened the inline box around it */
    uint32_t group;   /* the item whose baseline `shift` counts from: the line's, or one aligned to its top or
                         bottom */
    Length shift;
    Length top, bottom; /* of a group, from its baseline */
    double x, end_x;
} LineItem;

typedef struct {
    Flow *flow;
    Box *container;
    uint32_t first_item; /* in the layout's stack of items; it stands for the container */
    Span whole, span;    /* without and with the floats */
    Length top;
    double width, hanging, indent;
    bool has_content, has_late_floats, starts_paragraph;
} Line;

typedef enum { LINE_GOES_ON, LINE_WRAPS, LINE_IS_LAST } LineEnd;

/* Takes the line's items off the stack, and moves the flow below it. */
void line_finish(Line *line, LineEnd end);
void line_add_fragment(Layout *layout, Box *box, Fragment fragment);

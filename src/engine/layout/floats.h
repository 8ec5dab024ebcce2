/* Floats: where one goes, and how much room is left beside them (CSS 2.1, 9.5). */
#pragma once

#include "engine/layout/box.h"

typedef struct {
    Length left, right;
} Span;

typedef struct {
    Length top, bottom, edge; /* of the margin box; `edge` is the one that faces the content */
    uint32_t lower;           /* one past the nearest earlier float that ends further down */
    bool is_left;
    const Box *shaped; /* its box if that has a shape-outside, or NULL */
} Float;

/* Those of one formatting context: the top of a stack that nested contexts share. */
typedef struct {
    Pool *pool;
    uint32_t first;
    Length latest_top, left_bottom, right_bottom;
} Floats;

Floats floats_begin(Pool *pool);
void floats_end(Floats *floats);

/* The part of `within` that floats leave free between `top` and `top + height`. */
Span floats_free_span(const Floats *floats, Span within, Length top, Length height);
/* The same for a line, which may come as near to a float as its shape-outside allows. */
Span floats_line_span(const Floats *floats, const Layout *layout, Span within, Length top, Length height);
/* The highest bottom edge among the floats beside that band, which is where the room next changes.
 * `top` itself when there are none. */
Length floats_next_level(const Floats *floats, Length top, Length height);
/* The position that clears FLOAT_LEFT, FLOAT_RIGHT or CLEAR_BOTH. */
Length floats_clearance(const Floats *floats, uint8_t clear);
/* Positions a box that has been laid out. If the pool is full, nothing flows round it. */
void floats_place(Floats *floats, Box *box, const Style *style, Span within, Length earliest_top);

/* A shorthand being cut into the values of its longhands. What it omits becomes "initial".
 *
 *   shorthands.c          the table, and the simple ones
 *   shorthands_joined.c   those whose longhands gather parts from all over the value
 */
#pragma once

#include "engine/style/properties.h"

typedef struct {
    Longhands *longhands;
    const ValueContext *context;
    Slice rest;
} Expansion;

/* Takes the front of `rest` as the value of longhand `index`, if it is one and that is still unset. */
bool expansion_take(Expansion *expansion, size_t index);
bool expansion_take_any(Expansion *expansion, size_t first, size_t end);

/* Longhands 0 and 1 are x and y. */
bool expand_position(Expansion *expansion);

/* These keep the text that they join in the context's scratch arena. */
bool expand_background(Expansion *expansion);
bool expand_background_position(Expansion *expansion);
/* Both `animation` and `transition`, whose first four longhands are alike. */
bool expand_timings(Expansion *expansion);
bool expand_radii(Expansion *expansion);
bool expand_grid(Expansion *expansion);

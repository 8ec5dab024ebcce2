/* Numbers, lengths and percentages, written plainly or with calc(), min(), max() and clamp(). */
#pragma once

#include "style/computed.h"

/* What relative units are relative to. */
typedef struct {
    float font_size, root_font_size, x_height, zero_width, zoom;
    Size viewport;
} Units;

typedef struct {
    double pixels, percent, number;
    double least, most; /* in pixels: bounds on a percentage, which only layout can apply; 0 for none */
    bool has_length, has_percent;
    bool is_calculated;    /* then a value out of range is clamped, not refused */
    bool is_font_relative; /* uses em, ex or ch */
} Quantity;

static inline bool quantity_is_number(Quantity quantity) {
    return !quantity.has_length && !quantity.has_percent;
}

/* Takes one from the front of `rest`. */
bool quantity_parse(Slice *rest, const Units *units, Quantity *quantity);

/* Numbers, lengths and percentages, written plainly or with calc() and its kin. */
#pragma once

#include "engine/style/computed.h"

/* What relative units are relative to. */
typedef struct {
    float font_size, root_font_size, x_height, zero_width, zoom;
    Size viewport;
    Size container; /* the nearest that can be asked about, or else the viewport */
    float line_height;
    enum { COUNTS_PLAIN, COUNTS_DEGREES, COUNTS_MILLISECONDS } numbers; /* angles or times are then numbers */
    const char *names;    /* words that stand for numbers, as a colour's channels do; or NULL */
    const double *values; /* theirs */
} Units;

typedef struct {
    double pixels, percent, number;
    double least, most; /* in pixels: bounds on a percentage, which only layout can apply; 0 for none */
    bool has_length, has_percent;
    bool has_other_unit;   /* `number` is an angle or a time */
    bool is_calculated;    /* then a value out of range is clamped, not refused */
    bool is_font_relative; /* uses em, ex or ch */
} Quantity;

static inline bool quantity_is_number(Quantity quantity) {
    return !quantity.has_length && !quantity.has_percent;
}

/* Takes one from the front of `rest`. */
bool quantity_parse(Slice *rest, const Units *units, Quantity *quantity);
/* These two leave `rest` alone unless its front is an angle, or a time. */
bool quantity_take_degrees(Slice *rest, const Units *units, double *degrees);
bool quantity_take_milliseconds(Slice *rest, double *milliseconds);

/* What the files that define value types share.
 *
 *   values.c           keywords, numbers, lengths, colours, strings and fonts
 *   value_font.c       fonts' features and axes
 *   value_layers.c     backgrounds and shadows, which come in comma-separated lists
 *   value_gradient.c   gradients
 *   value_geometry.c   corners, ratios and clips
 *   value_transform.c  transforms
 *   value_effects.c    filters, clipping shapes and borders' pictures
 *   value_grid.c       tracks, areas and lines
 *   value_content.c    generated content, counters and quotes
 */
#pragma once

#include "engine/style/values/packed.h"
#include "engine/style/values/values.h"

#define PARSER(name) \
    static bool name(Slice *rest, const Property *property __attribute__((unused)), \
                     const ValueContext *context __attribute__((unused)), void *field)
#define PRINTER(name) \
    static void name(const void *field, const Property *property __attribute__((unused)), \
                     const Names *names __attribute__((unused)), Writer *out)

/* Unlike a type's own `parse`, these leave everything alone when the front of `rest` is something else. */
bool value_take(Slice *rest, const ValueType *type, const Property *property, const ValueContext *context,
                void *field);
bool value_take_dimension(Slice *rest, unsigned flags, const ValueContext *context, Dimension *dimension);
bool value_take_color(Slice *rest, const ValueContext *context, Color *color);

/* A number, or a percentage as a share of 1. */
bool value_take_factor(Slice *rest, const ValueContext *context, float *factor);

static inline Name value_pack(const ValueContext *context, const void *record, size_t size) {
    return names_intern(context->names, (Slice){record, size});
}

/* One or two keywords in any order, x then y, or edges with offsets. Gives the text for each axis. */
bool value_cut_position(Slice *rest, const ValueContext *context, Slice *axes);
bool value_take_position(Slice *rest, const ValueContext *context, Pair *position);

bool value_take_gradient(Slice *rest, const ValueContext *context, Name *gradient);

/* For types whose NAME_NONE is the initial value. Returns whether it was that, and has been printed. */
static inline bool value_print_unset(const void *field, const Property *property, Writer *out) {
    writer_put_string(out, *(const Name *)field ? "" : property->initial);
    return !*(const Name *)field;
}

void value_print_dimension(Dimension dimension, Writer *out);
void value_print_color(Color color, Writer *out);

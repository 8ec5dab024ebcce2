/* The functions of `filter` and `backdrop-filter` (Filter Effects 1, 13). */
#pragma once

#include "engine/style/values/packed.h"
#include "graphics/paint/surface.h"

typedef struct {
    PixelSource source;
    const Names *names;
    Name filters;
    size_t count; /* of those, from the first, that are applied */
    Color current;
    Rect box;
    Arena *scratch;
    bool is_shrunk; /* the source is already as small as its one blur would make it */
} Filtering;

/* A PixelSource's `fill`, whose context is a Filtering. */
void filters_fill(const void *filtering, Rect rect, const Bitmap *out);

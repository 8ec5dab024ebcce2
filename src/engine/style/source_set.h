/* Which file an <img> shows: srcset, sizes and <picture> (HTML, 4.8.4.3). */
#pragma once

#include "engine/style/rules.h"

typedef struct {
    Slice url;
    float density; /* of its pixels to a CSS pixel */
} PictureSource;

/* The least dense that is sharp at the device's zoom, or else the densest. */
PictureSource source_set_choose(const Tree *tree, NodeId image, const Device *device);

/* A variant is a face with its axes or features set as a request asks. It is a face like any other, with
 * tables of its own, so that measuring and painting need not know. */
#pragma once

#include "graphics/text/face.h"

typedef struct {
    hb_variation_t axes[LIMIT_FONT_SETTINGS];
    hb_feature_t features[LIMIT_FONT_SETTINGS];
    unsigned axis_count, feature_count;
    uint64_t key;
} Variant;

/* Leaves out what the face does not have. False if that leaves nothing. */
bool variant_for(const Face *face, const FontRequest *request, Variant *variant);
/* `face` is unused so far. */
void variant_open(Face *face, const Face *base, const Variant *variant, hb_buffer_t *buffer);

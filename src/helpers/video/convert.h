/* A decoded frame of any kind into the one that Placard paints: upright, without combs, of ordinary
 * brightness, and at the size that it is shown. */
#pragma once

#include "helpers/video/tone.h"
#include "helpers/video/track.h"

typedef struct {
    /* How a frame is turned: first along its diagonal, and then each way. */
    bool transposes, mirrors_across, mirrors_down;
    struct SwsContext *scaler;
    AVFrame *deep, *unturned;
    Tones *tones;
} Converter;

/* From the track's first frame. Returns the recording's size. `converter` is zeroed. */
Size convert_begin(Converter *converter, const Track *track);
/* Fills the slot with at least that part of `head->whole`, and sets the rest of `head` but its stamp. An
 * empty part is all. False if there is no memory. */
bool convert_frame(Converter *converter, AVFrame *frame, Rect part, FrameHead *head, uint8_t *slot);
void convert_end(Converter *converter);

/* A decoded frame of any kind into the one that Placard paints: upright, without combs, of ordinary
 * brightness, and at the size that it is shown. */
#pragma once

#include "video/tone.h"
#include "video/track.h"

typedef struct {
    /* How a frame is turned: first along its diagonal, and then each way. */
    bool transposes, mirrors_across, mirrors_down;
    struct SwsContext *scaler;
    AVFrame *deep, *unturned;
    Tones *tones;
} Developer;

/* From the track's first frame. Returns the clip's size. `developer` is zeroed. */
Size develop_begin(Developer *developer, const Track *track);
/* Fills the slot at the size that `head` has, and sets its colours. False if there is no memory. */
bool develop_frame(Developer *developer, AVFrame *frame, FrameHead *head, uint8_t *slot);
void develop_end(Developer *developer);

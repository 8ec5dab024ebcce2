/* Keeps one ring filled from one track, round after round, and starts again at each cue. */
#pragma once

#include "helpers/video/track.h"

typedef struct Feed Feed;

struct Feed {
    DecoderRings *shared;
    Ring *ring;
    uint32_t capacity;
    bool is_awaited; /* see RecordingRequest */
    Track *track;
    int64_t run_up; /* how much before a cue's time decoding must start */
    /* Puts the track into the ring, from its present frame, which is at or before `from`. False if
     * feed_await_room has been. */
    bool (*pour)(Feed *feed, int64_t from);
    void *context;

    uint32_t cue, round;
};

/* Returns when Placard dismisses the recording, or at a fault of the track's. */
void feed_run(Feed *feed);
/* For a ring that gets nothing more. */
void feed_nothing(Ring *ring);

/* These three are for `pour`. The first two are false once there is a new cue, or a dismissal. */
bool feed_is_wanted(const Feed *feed);
bool feed_await_room(const Feed *feed, uint32_t *index);
void feed_publish(const Feed *feed);

void feed_send_sign(void);

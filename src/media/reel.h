/* Placard's side of one helper for video: a clip in it, and the frames that come out. */
#pragma once

#include "helper/helper.h"
#include "media/frame.h"
#include "sets/content.h"

/* The owner sets the first two fields of its helper. While that is busy without a `file_key`, it is closing.
 */
typedef struct {
    Helper helper;
    uint64_t file_key;
    bool is_taken;      /* by a player */
    int64_t idle_since; /* by the loop's clock; 0 until that is noticed */
    uint32_t cue, frames_read;
    uint32_t heartbeats[2]; /* of the rings, when its deadline was last put off */
    int64_t gave_at;        /* by the steady clock: when it last had something to show for its heartbeats */
    int64_t taken_for;      /* the position for which something was last taken from it */
    uint32_t takes;         /* how often, for that one */
} Reel;

typedef struct {
    bool may_use_hardware;
    bool is_awaited; /* as by a script, and never by a screen */
} ReelOptions;

/* NULL if it could not even be asked. */
static inline Projection *reel_projection(const Reel *reel) {
    return reel->helper.output.bytes;
}

/* Only while its helper is not busy. False if the file cannot be opened. */
bool reel_open(Reel *reel, const DocumentSet *set, const Content *content, uint64_t file_key,
               ReelOptions options);
/* Does not wait. reel_finish must follow. */
void reel_close(Reel *reel);

/* Milliseconds until it counts as stuck. At 0 it has ended, or is stuck, and only reel_finish is left to do.
 */
int64_t reel_time_left(Reel *reel);
/* Waits for the helper, takes its memory away, and says why it ended. */
ClipFault reel_finish(Reel *reel);

/* The rest is for one that has time left. */
bool reel_facts(const Reel *reel, ClipFacts *facts);
/* Whether the helper has nothing to do until something is taken from it. */
bool reel_is_settled(const Reel *reel);
/* The clip's true length, once the helper has come to its end; else 0. */
int64_t reel_length(const Reel *reel);
/* No frame from before may be in use. */
void reel_cue(Reel *reel, int64_t time);

/* The frame that so many others precede, if it has come. */
bool reel_peek(const Reel *reel, uint32_t ahead, FrameHead *head, VideoFrame *frame);
void reel_drop_frame(Reel *reel);
/* Changes when a frame or a block of sound is dropped. */
uint32_t reel_count_taken(const Reel *reel);
/* Some were dropped to get to `position`. A helper that never gets past that has no time left afterwards. */
void reel_note_take(Reel *reel, int64_t position);

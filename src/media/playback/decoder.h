/* Placard's side of one helper for video: a recording in it, and the frames that come out. */
#pragma once

#include "media/jobs/helper.h"
#include "media/playback/frame.h"
#include "sources/sets/content.h"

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
} MediaDecoder;

typedef struct {
    bool may_use_hardware;
    bool is_awaited; /* as by a script, and never by a screen */
} DecoderOptions;

/* NULL if it could not even be asked. */
static inline DecoderRings *decoder_rings(const MediaDecoder *decoder) {
    return decoder->helper.output.bytes;
}

/* Only while its helper is not busy. False if the file cannot be opened. */
bool decoder_open(MediaDecoder *decoder, const DocumentSet *set, const Content *content, uint64_t file_key,
                  DecoderOptions options);
/* Does not wait. decoder_finish must follow. */
void media_decoder_close(MediaDecoder *decoder);

/* Milliseconds until it counts as stuck. At 0 it has ended, or is stuck, and only decoder_finish is left to
 * do.
 */
int64_t decoder_time_left(MediaDecoder *decoder);
/* Waits for the helper, takes its memory away, and says why it ended. */
RecordingFault decoder_finish(MediaDecoder *decoder);

/* The rest is for one that has time left. */
bool decoder_facts(const MediaDecoder *decoder, RecordingFacts *facts);
/* Whether the helper has nothing to do until something is taken from it. */
bool decoder_is_settled(const MediaDecoder *decoder);
/* The recording's true length, once the helper has come to its end; else 0. */
int64_t decoder_length(const MediaDecoder *decoder);
/* No frame from before may be in use. */
void decoder_cue(MediaDecoder *decoder, int64_t time);

/* The frame that so many others precede, if it has come. */
bool decoder_peek(const MediaDecoder *decoder, uint32_t ahead, FrameHead *head, VideoFrame *frame);
void decoder_drop_frame(MediaDecoder *decoder);
/* Changes when a frame or a block of sound is dropped. */
uint32_t decoder_count_taken(const MediaDecoder *decoder);
/* Some were dropped to get to `position`. A helper that never gets past that has no time left afterwards. */
void decoder_note_take(MediaDecoder *decoder, int64_t position);

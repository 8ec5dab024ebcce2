/* What passes between Placard and the helper for video and sound.
 *
 * A request lasts for as long as its recording is wanted, and the output is a Projection that both sides work
 * on. The helper fills two rings, of frames and of sound, and sleeps while they are full. It has no clock. At
 * the end of a track it starts the next round of it, so a loop has no seam. */
#pragma once

#include "base/geometry.h"
#include "media/jobs/protocol.h"

#include <linux/futex.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <unistd.h>

#define VIDEO_HELPER "placard-video"

/* Time is counted in ticks, each one sample of sound. */
enum { TICKS_A_SECOND = 48000, TICKS_A_MILLISECOND = TICKS_A_SECOND / 1000 };
#define LONGEST_RECORDING ((int64_t)TICKS_A_SECOND * 1000 * 3600)

enum { CHANNELS = 2, BLOCK_TICKS = 1024, SOUND_BLOCKS = 32 };
enum { SUBTITLE_BYTES = 512 };
enum { FRAME_SLOTS = 4, MOST_FRAME_PIXELS = 3840 * 2176, FRAME_SLOT_BYTES = 2 * MOST_FRAME_PIXELS };

typedef enum {
    RECORDING_OK,
    RECORDING_DAMAGED,
    RECORDING_LACKS_INDEX,
    RECORDING_LACKS_CODEC,
    RECORDING_UNREADABLE,
    RECORDING_NO_MEMORY,
    RECORDING_TOO_SLOW,
    RECORDING_CRASHED,
    RECORDING_CROWDED_OUT,
    RECORDING_LACKS_HELPER,
    RECORDING_FAULT_COUNT,
} RecordingFault;

typedef struct {
    /* Where in the input the file lies. */
    uint64_t offset, packed_size, size;
    char language[16]; /* the screen's, for the choice of subtitles */
    bool is_deflated;
    bool may_use_hardware;
    bool is_awaited; /* Placard wants a sign when a ring is full, and not only when it runs low */
} RecordingRequest;

typedef struct {
    uint32_t fault; /* a RecordingFault */
} RecordingReply;

typedef struct {
    Size size;             /* upright, in square pixels; zero without a picture */
    int64_t length;        /* as the file states it, or 0 */
    int64_t stated_length; /* Placard keeps that here, once it has the true one */
    uint32_t has_sound, has_subtitles;
    uint32_t is_too_heavy; /* for this board to decode in time */
} RecordingFacts;

/* When something is to be seen or heard. */
typedef struct {
    uint32_t cue;   /* that it was made for */
    uint32_t round; /* since that cue */
    int64_t time;
} Stamp;

typedef enum { MATRIX_BT601, MATRIX_BT709, MATRIX_COUNT } ColorMatrix;

/* Its slot has three planes of bytes: Y, and then U and V at half the width and height. */
typedef struct {
    Stamp stamp;
    Size size;
    Size whole;   /* of the picture that it is all or a part of */
    Point corner; /* in that */
    uint32_t matrix, has_full_range;
    uint32_t skipped;              /* frames before it that were too late to be worth decoding */
    char subtitle[SUBTITLE_BYTES]; /* from inside the file: lines, each with its line feed */
} FrameHead;

typedef struct {
    Stamp stamp;
    uint32_t ticks;
    int16_t samples[BLOCK_TICKS][CHANNELS];
} SoundBlock;

/* The helper counts `written`, and Placard `read`. */
typedef struct {
    _Atomic uint32_t written, read;
    _Atomic uint32_t bell;      /* the helper sleeps on it */
    _Atomic uint32_t heartbeat; /* counts on while it gets anywhere */
    _Atomic uint32_t has_end;
    _Atomic uint32_t is_over; /* nothing more will be written */
    int64_t end;              /* of the track; 0 if there is none */
} Ring;

typedef struct {
    /* From the helper. */
    _Atomic uint32_t has_facts;
    RecordingFacts facts;
    /* From Placard. A cue says to start again from `cue_time`, and the helper waits for the first. */
    _Atomic uint32_t cue, is_dismissed;
    int64_t cue_time;
    Size wanted_size;
    Rect wanted_part;          /* of that; empty for all. The helper may give more */
    _Atomic uint32_t lateness; /* of the last frame, in milliseconds */

    Ring frames, sound;
    FrameHead heads[FRAME_SLOTS];
    SoundBlock blocks[SOUND_BLOCKS];
    _Alignas(64) uint8_t slots[FRAME_SLOTS][FRAME_SLOT_BYTES];
} DecoderRings;

typedef struct {
    uint8_t *planes[3];
    int strides[3];
    size_t bytes;
} FramePlanes;

/* Rows are padded, so that vector code may reach a little past their ends. */
static inline FramePlanes frame_planes(uint8_t *slot, Size size) {
    enum { ALIGNMENT = 64 };
    int stride = (size.width + 2 * ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    size_t luma = (size_t)stride * (size_t)size.height;
    size_t chroma = (size_t)(stride / 2) * (size_t)((size.height + 1) / 2);
    if (!slot)
        return (FramePlanes){.bytes = luma + 2 * chroma};
    return (FramePlanes){
        {slot, slot + luma, slot + luma + chroma}, {stride, stride / 2, stride / 2}, luma + 2 * chroma};
}

static inline bool frame_size_fits(Size size) {
    return size.width > 0 && size.height > 0 && size.width <= LIMIT_SCREEN_SIDE &&
           size.height <= LIMIT_SCREEN_SIDE && size.width * size.height <= MOST_FRAME_PIXELS;
}

static inline void ring_wake(Ring *ring) {
    ring->bell++;
    syscall(SYS_futex, &ring->bell, FUTEX_WAKE, 1, NULL, NULL, 0);
}

/* The sound of all recordings as one stream, and the clock that they all play by.
 *
 * That clock counts ticks. It is the loop's, bent to follow the sound device while one is open, so sound is
 * never stretched and pictures keep to it. A voice says where on the clock its recording lies. So one
 * recording can be set to start on the very sample at which another ends. */
#pragma once

#include "media/playback/speech_protocol.h"
#include "media/playback/video_protocol.h"

#include <pthread.h>

/* What a device is asked to take at a time. */
enum { MIXER_TICKS = 1024 };

typedef struct {
    DecoderRings *shared; /* NULL for silence */
    uint32_t cue;
    int64_t origin;     /* when the cue's first round starts */
    int64_t start, end; /* when it is heard */
    int64_t length;     /* of a round; 0 while that is not known */
    float gain;
} Voice;

typedef struct {
    Voice voice;
    /* A jump in the wave would click, so it is spread over some milliseconds. */
    uint64_t strand; /* stays the same while samples follow each other */
    float last[CHANNELS], slope[CHANNELS], offset[CHANNELS];
} Channel;

/* The device's thread and Placard's share it. */
typedef struct {
    pthread_mutex_t lock;
    Channel channels[LIMIT_PLAYING_RECORDINGS];
    const SpeechSound *speech; /* or NULL */
    int64_t speech_ticks;
    float speech_gain;
    int64_t time; /* of the next sample */
    int64_t skew; /* from the loop's clock */
} Mixer;

void mixer_open(Mixer *mixer);
/* `now` is the loop's time. */
int64_t mixer_time(Mixer *mixer, int64_t now);
/* Afterwards nothing reads the voice that was there before. */
void mixer_set(Mixer *mixer, size_t channel, Voice voice);
/* Drops the voice's sound before `position`, as a device would have. Returns whether more is there. */
bool mixer_pass(Mixer *mixer, const Voice *voice, int64_t position);

/* It is heard from now on, over recordings that are quieter meanwhile. Afterwards nothing reads the one
 * before. */
void mixer_speak(Mixer *mixer, const SpeechSound *speech, float gain);
/* Whether it has samples that are still to be heard. */
bool mixer_is_speaking(Mixer *mixer);

/* For the device's thread. `now` is the steady clock's time, which the loop has too. */
void mixer_fill(Mixer *mixer, int16_t (*samples)[CHANNELS], int count, int64_t now);

/* `position` counts on through the rounds. */
static inline Stamp stamp_at(uint32_t cue, int64_t position, int64_t length) {
    return length ? (Stamp){cue, (uint32_t)(position / length), position % length}
                  : (Stamp){cue, 0, position};
}
static inline bool stamp_is_after(Stamp stamp, Stamp other) {
    return stamp.round != other.round ? stamp.round > other.round : stamp.time > other.time;
}

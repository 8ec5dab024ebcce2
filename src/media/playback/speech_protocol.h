/* What passes between Placard and the helper for speech. A request is a few sentences, and its output a
 * SpeechSound, which is played while it grows. */
#pragma once

#include "media/jobs/protocol.h"

#include <stdatomic.h>

#define SPEECH_HELPER "placard-speech"

enum { SPEECH_SAMPLES_A_SECOND = 22050, MOST_SPEECH_SAMPLES = 120 * SPEECH_SAMPLES_A_SECOND };

typedef struct {
    uint32_t words_a_minute;
    char language[16], text[400];
} SpeechRequest;
_Static_assert(sizeof(SpeechRequest) <= HELPER_BODY_BYTES, "it must fit a request's body");

typedef struct {
    _Atomic uint32_t count;        /* from the helper */
    _Atomic uint32_t is_cut_short; /* from Placard */
    int16_t samples[MOST_SPEECH_SAMPLES];
} SpeechSound;

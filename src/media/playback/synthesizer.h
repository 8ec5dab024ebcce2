/* Placard's side of the helper for speech: one utterance at a time, into the mixer. It never waits. */
#pragma once

#include "media/jobs/helper.h"
#include "media/playback/player.h"

/* Its owner sets `media`, and the helper's program and rules. */
typedef struct {
    MediaContext *media;
    Helper helper;
    SpeechSound *sound; /* of the utterance that is being made or heard, or NULL */
} Synthesizer;

/* Call it until it is true, before the next utterance. */
bool synthesizer_is_free(Synthesizer *synthesizer);
void synthesizer_say(Synthesizer *synthesizer, const SpeechRequest *request);
void synthesizer_hush(Synthesizer *synthesizer);
/* Ends the helper. The next utterance starts another. */
void synthesizer_close(Synthesizer *synthesizer);

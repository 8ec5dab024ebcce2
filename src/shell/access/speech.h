/* What is still to be said, in order, and a transcript of what has been. Under a script nothing is heard, and
 * all is said at once. */
#pragma once

#include "document/page/engine.h"
#include "media/playback/synthesizer.h"

typedef struct {
    Engine *engine;
    Synthesizer synthesizer;
    Timer timer;
    int words_a_minute;
    bool is_in_line;
    /* Each part is a language, a space, its text and a line feed. */
    size_t length, said, transcript_length;
    char queue[LIMIT_SPEECH_BYTES], transcript[4 * LIMIT_SPEECH_BYTES];
} Speech;

/* `speech` is zeroed, and must not move afterwards. */
void speech_start(Speech *speech, Engine *engine, Loop *loop);
/* Ends the helper, and forgets all. */
void speech_forget(Speech *speech);

/* These add to a line, which the next ends. `joint` stands before the part in the transcript. */
void speech_add(Speech *speech, const char *joint, Slice text, Slice language);
/* One of Placard's own messages. */
void speech_add_own(Speech *speech, Slice english);
void speech_end_line(Speech *speech);

void speech_hush(Speech *speech);
void speech_repeat(Speech *speech);
/* `direction` is 1 for faster, or -1. */
void speech_change_speed(Speech *speech, int direction);
/* Gives the synthesizer what is next. Returns whether anything is still to be heard. */
bool speech_go_on(Speech *speech);
/* Writes the lines since the last call. */
void speech_take_transcript(Speech *speech, Writer *out);

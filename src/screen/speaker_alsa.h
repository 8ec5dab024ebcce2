/* Sound straight through ALSA, for a board, where SDL would bring the libraries of two window systems. */
#pragma once

#include "screen/speaker.h"

Speaker *speaker_open_alsa(Mixer *mixer, const char *name, Writer *message);
/* It would print a dozen lines for each try on a machine without a card, and one each time that sound comes
 * late. */
void alsa_silence_messages(void);

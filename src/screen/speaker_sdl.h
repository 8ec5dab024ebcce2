/* Sound through SDL, which knows the desktop's sound servers. */
#pragma once

#include "screen/speaker.h"

Speaker *speaker_open_sdl(Mixer *mixer, const char *name, Writer *message);

/* The sound device, through SDL. Its thread takes what the mixer has. */
#pragma once

#include "base/writer.h"
#include "media/mixer.h"

/* A zeroed one is closed. */
typedef struct {
    uint32_t device;
} Speaker;

/* `name` is a part of the device's, or empty for the system's choice. False after writing why not. What is
 * written despite success says that another device was taken. */
bool speaker_open(Speaker *speaker, Mixer *mixer, const char *name, Writer *message);
void speaker_close(Speaker *speaker);
/* False once it has been unplugged. */
bool speaker_works(const Speaker *speaker);

/* A sound device. Its thread takes what the mixer has. */
#pragma once

#include "base/writer.h"
#include "media/playback/mixer.h"

typedef struct Speaker Speaker;

struct Speaker {
    /* False once it has been unplugged. */
    bool (*works)(const Speaker *speaker);
    void (*close)(Speaker *speaker);
};

/* `name` is a part of the device's, or empty for the system's choice. NULL after writing why not. What is
 * written despite success says that another device was taken. */
typedef Speaker *SpeakerOpener(Mixer *mixer, const char *name, Writer *message);

static inline void speaker_report_unknown(Writer *message, const char *name) {
    writer_format(message, "no device is called \"%s\"", name);
}
static inline void speaker_report_known(Writer *message, Slice name, bool is_first) {
    writer_format(message, "%s\"%.*s\"", is_first ? "; there is " : ", ", (int)name.length, name.data);
}
static inline void speaker_report_failure(Writer *message, const char *cause) {
    writer_format(message, "%sit cannot be opened, so clips are silent: %s", message->length ? "; " : "",
                  cause);
}

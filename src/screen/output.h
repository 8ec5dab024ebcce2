/* Where a board's finished pixels go: a KMS card or a framebuffer. */
#pragma once

#include "base/bitmap.h"
#include "base/writer.h"
#include "media/playback/frame.h"
#include "platform/display.h"

typedef struct Output Output;

struct Output {
    Size size; /* zero while no display is connected */
    bool is_coarse, is_unplugged;
    bool is_unsure;                  /* no display is known to be there */
    int sound_port;                  /* as a Screen's */
    uint32_t connector;              /* as KMS numbers it; 0 for none */
    char fault[DISPLAY_FAULT_BYTES]; /* as a Screen's */
    void (*show)(Output *output, const Bitmap *source, const Rect *rects, int count);
    /* As a Screen's. May be NULL. */
    bool (*show_frame)(Output *output, const VideoFrame *frame, Rect place);
    void (*set_power)(Output *output, bool on);
    /* Looks at the connectors again. True if everything must be shown afresh. May be NULL. */
    bool (*reconnect)(Output *output);
    void (*close)(Output *output);
};

typedef enum { OUTPUT_WITH_CONNECTOR, OUTPUT_WITH_DISPLAY, OUTPUT_ANY } OutputNeed;
/* NULL after setting `cause`. */
typedef Output *(*OutputOpener)(const char *device, const DisplayOptions *options, OutputNeed need,
                                const char **cause);

/* Why a display's device could not be opened, from errno. */
const char *output_failure(void);

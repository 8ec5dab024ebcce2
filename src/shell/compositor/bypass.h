/* A video that is all there is to see goes straight to a display that can show one, and is not painted. */
#pragma once

#include "shell/compositor/display.h"
#include "shell/compositor/view.h"

typedef struct {
    /* The owner sets these, as a Screen has them, or leaves them zero. */
    bool (*show_frame)(void *context, const VideoFrame *frame, Rect place);
    void *context;

    bool is_on_display;
    uint64_t refused_key; /* of the last recording that the display would not take */
} Bypass;

/* Call before painting, and the next after presenting: so there is always something right to see. */
void bypass_begin_frame(Bypass *bypass, View *view, Display *display);
void bypass_end_frame(Bypass *bypass, const Display *display);

/* A small picture of a document's first screen. It is built out of sight, one at a time, and painted once it
 * has its own pictures. */
#pragma once

#include "shell/compositor/view.h"

/* A zeroed one is idle. */
typedef struct {
    View view;
    PictureRequest request;
    int64_t deadline; /* by the loop's clock: it is then painted as it stands */
    bool has_sought;
    bool is_paused; /* its owner sets this while a touch may be waiting */
} Thumbnail;

static inline bool thumbnail_is_busy(const Thumbnail *thumbnail) {
    return thumbnail->view.page;
}

/* The result goes to the pictures' cache under the request, and so does a failure. */
void thumbnail_start(Thumbnail *thumbnail, Views *views, const char *path, PictureRequest request);
/* Call before its players advance. */
void thumbnail_hold_recordings(Thumbnail *thumbnail);
void thumbnail_finish(Thumbnail *thumbnail);

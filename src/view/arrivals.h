/* Gets the pictures that painting has wished for, and moves animations on. */
#pragma once

#include "page/thumbnail.h"
#include "view/view.h"

typedef struct {
    View *view;
    Watch decoder;
    Thumbnail thumbnail;
    Timer animation_timer;
    PictureRequest request;      /* the one being decoded */
    char ahead[LIMIT_URL_BYTES]; /* a picture that will soon be shown alone, or empty */
} Arrivals;

void arrivals_start(Arrivals *arrivals, View *view);
void arrivals_close(Arrivals *arrivals);

/* Takes what has been decoded, and starts on the next without waiting for it. Returns whether there is
 * something new to paint. */
bool arrivals_advance(Arrivals *arrivals);
/* The same, but it waits for one picture if any is wished for. */
bool arrivals_wait(Arrivals *arrivals);
/* Waits for the pictures that the next frame will show, as far as the cache holds them, so that they are
 * painted only once. */
void arrivals_wait_for_frame(Arrivals *arrivals);

/* Has the file decoded when there is nothing else to do, if it is a picture. */
void arrivals_look_ahead(Arrivals *arrivals, const char *path);

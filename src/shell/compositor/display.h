/* The screen's pixels: turned if the screen stands on its side, and faded from one slide to the next. */
#pragma once

#include "base/bitmap.h"
#include "base/transition.h"
#include "base/wall.h"
#include "graphics/paint/damage.h"
#include "platform/thread_pool.h"

enum { FADE_TIME = 400 }; /* milliseconds */

/* A zeroed one has no screen yet. */
typedef struct {
    bool dithers, tints_damage; /* its owner sets these */
    bool is_low;                /* and this, before it is attached: all is shown in the lower half */
    Wall wall;
    Bitmap screen;
    Bitmap whole;   /* the screen itself, or a buffer when that is rotated */
    Bitmap upright; /* the part of that which is used */
    int degrees;
    bool is_invalid;
    bool shows_blank;
    bool is_bypassed; /* the display has a newer frame of video than the screen's pixels */
    /* While a page fades in it is painted here, and the screen moves towards it. */
    Bitmap fading;
    int64_t fade_ends_at; /* NEVER until the new one is first painted */
    int64_t faded_at;
    Transition transition;
    int pushed; /* pixels of the new one that have come in */
    uint64_t frames, pixels_painted, pixels_presented;
} Display;

/* False when there is no memory to rotate in. */
bool display_attach(Display *display, Bitmap screen, int degrees);
void display_close(Display *display);

static inline Size display_size(const Display *display) {
    return (Size){display->upright.width, display->upright.height};
}
Point display_upright_point(const Display *display, Point on_screen);
Point display_screen_point(const Display *display, Point upright);

/* The next frames fade in over what is on the screen now, or push that out. */
void display_begin_fade(Display *display, Transition transition);
void display_end_fade(Display *display);

/* What to paint on. */
static inline Bitmap display_target(const Display *display) {
    return display->fading.pixels ? display->fading : display->upright;
}
/* Brings what has changed there to the screen, and makes `damage` the screen's. */
void display_finish_frame(Display *display, ThreadPool *threads, int64_t now, Damage *damage);

/* Where pixels go and input comes from. Every back end offers a 32-bit SDL surface to paint in,
 * keeps it between frames, and shows the rectangles that it is told have changed. */
#pragma once

#include "base/bitmap.h"
#include "base/diagnostics.h"
#include "media/playback/frame.h"
#include "platform/display.h"
#include "platform/input.h"
#include <SDL_surface.h>

/* Where no display gives one. */
#define DEFAULT_SIZE ((Size){800, 480})
enum { SCREEN_ASKING_INTERVAL = 16 }; /* milliseconds, for one that must be asked */

typedef struct Screen Screen;

struct Screen {
    Bitmap bitmap; /* the surface's pixels; replaced when an INPUT_RESIZE is reported */
    void (*present)(Screen *screen, const Rect *rects, int count);
    /* Has the display lay a frame of video over the picture, or with NULL take it away. False if it cannot.
     * May be NULL. */
    bool (*show_frame)(Screen *screen, const VideoFrame *frame, Rect place);
    /* Takes the next input without waiting. False when there is none. */
    bool (*next_input)(Screen *screen, Input *input);
    int descriptor;     /* readable when next_input may have something; or -1 */
    bool must_be_asked; /* for now, it may have something at any time */
    void (*close)(Screen *screen);
    /* Turns the display or its backlight off and on. NULL where that is the desktop's business. */
    void (*set_power)(Screen *screen, bool on);
    /* Of a panel's backlight, in per cent. NULL where set_power is. */
    void (*set_brightness)(Screen *screen, int percent);
    bool is_out_of_reach;            /* it is known to have no touch panel, mouse or keyboard */
    bool lacks_display;              /* as far as it can tell */
    char fault[DISPLAY_FAULT_BYTES]; /* how the display differs from what was asked for; or empty */
    bool is_coarse;                  /* it has 16 bits to a pixel, so photos want dithering */
    int sound_port;                  /* the number of its HDMI or DisplayPort connector, from 1; else 0 */
    int degrees;                     /* how the picture is turned, so that a mouse can move to match */
};

/* A black surface in the format that painting needs, or NULL. Its memory is touched only when it is used. */
SDL_Surface *screen_create_frame(Size size);
/* `frame` may be NULL. */
void screen_free_frame(SDL_Surface *frame);

static inline Bitmap screen_bitmap_of(const SDL_Surface *frame) {
    return (Bitmap){frame->pixels, frame->w, frame->h, frame->pitch / (int)sizeof(uint32_t)};
}

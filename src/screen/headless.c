#include "screen/headless.h"

#include <stdlib.h>

typedef struct {
    Screen screen;
    SDL_Surface *frame;
} HeadlessScreen;

static void present(Screen *screen, const Rect *rects, int count) {
    (void)screen;
    (void)rects;
    (void)count;
}

static bool next_input(Screen *screen, Input *input) {
    (void)screen;
    (void)input;
    return false;
}

static void close_screen(Screen *screen) {
    screen_free_frame(((HeadlessScreen *)screen)->frame);
    free(screen);
}

Screen *screen_open_headless(Size size, const char **cause) {
    HeadlessScreen *self = malloc(sizeof *self);
    SDL_Surface *frame = screen_create_frame(size);
    if (!self || !frame) {
        *cause = "not enough memory for a screen of that size";
        free(self);
        screen_free_frame(frame);
        return NULL;
    }
    self->frame = frame;
    self->screen = (Screen){.bitmap = screen_bitmap_of(frame),
                            .present = present,
                            .next_input = next_input,
                            .descriptor = -1,
                            .close = close_screen};
    return &self->screen;
}

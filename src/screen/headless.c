#include "screen/headless.h"

#include <stdlib.h>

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
    free(screen->bitmap.pixels);
    free(screen);
}

Screen *screen_open_headless(Size size, const char **cause) {
    Screen *screen = malloc(sizeof *screen);
    uint32_t *pixels = calloc((size_t)size.width * (size_t)size.height, sizeof *pixels);
    if (!screen || !pixels) {
        *cause = "not enough memory for a screen of that size";
        free(screen);
        free(pixels);
        return NULL;
    }
    *screen = (Screen){.bitmap = {pixels, size.width, size.height, size.width},
                       .present = present,
                       .next_input = next_input,
                       .descriptor = -1,
                       .close = close_screen};
    return screen;
}

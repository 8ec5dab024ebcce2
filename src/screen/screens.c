#include "screen/screens.h"

#include "screen/board.h"
#include "screen/window.h"

#include <stdlib.h>

static Screen *try_sdl(Size size, Writer *tried) {
    const char *cause;
    Screen *screen = screen_open_window(size, &cause);
    if (!screen)
        writer_format(tried, "; sdl: %s", cause);
    return screen;
}

/* Without a desktop, SDL takes its driver for the console. That comes last, since it polls for input and
 * sends every frame through GL. */
Screen *screen_open(const DisplayOptions *options, Size size, const Diagnostics *diagnostics) {
    char buffer[480];
    Writer tried = writer_over(buffer, sizeof buffer);
    bool has_desktop = getenv("DISPLAY") || getenv("WAYLAND_DISPLAY") || getenv("SDL_VIDEODRIVER");
    bool is_auto = !strcmp(options->output, "auto");
    bool is_sdl = !strcmp(options->output, "sdl");
    Screen *screen = is_sdl || (is_auto && has_desktop) ? try_sdl(size, &tried) : NULL;
    if (!screen && !is_sdl)
        screen = board_open(options, &tried, diagnostics);
    if (!screen && is_auto && !has_desktop)
        screen = try_sdl((Size){0}, &tried);
    if (!screen)
        diagnostics_report(diagnostics, SEVERITY_ERROR, &(Source){.name = SLICE("placard")}, NULL,
                           "found no screen to show pages on%s", writer_string(&tried));
    return screen;
}

#include "screen/screens.h"

#include "screen/board.h"
#include "screen/window.h"

#include <stdlib.h>

Screen *screen_open(const DisplayWish *wish, Size size, const Diagnostics *diagnostics) {
    const char *output = wish->output;
    char buffer[480];
    Writer tried = writer_over(buffer, sizeof buffer);
    bool has_desktop = getenv("DISPLAY") || getenv("WAYLAND_DISPLAY") || getenv("SDL_VIDEODRIVER"),
         is_auto = !strcmp(output, "auto"), is_sdl = !strcmp(output, "sdl");
    const char *cause = "neither DISPLAY nor WAYLAND_DISPLAY is set";
    Screen *screen = is_sdl || (is_auto && has_desktop) ? screen_open_window(size, &cause) : NULL;
    if (!screen && (is_auto || is_sdl))
        writer_format(&tried, "; sdl: %s", cause);
    if (!screen && !is_sdl)
        screen = board_open(wish, &tried, diagnostics);
    if (!screen)
        diagnostics_report(diagnostics, SEVERITY_ERROR, &(Source){.name = SLICE("placard")}, NULL,
                           "found no screen to show pages on%s", writer_string(&tried));
    return screen;
}

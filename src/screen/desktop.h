/* What SDL does not tell about a window on X11 or Wayland. Apart from window.c because Xlib has a Screen of
 * its own. */
#pragma once

#include <SDL.h>
#include <stdbool.h>

typedef struct {
    int descriptor;             /* that the window's events arrive on; -1 on neither of the two */
    struct wl_display *wayland; /* NULL on X11 */
    int (*flush)(struct wl_display *display);
} Desktop;

Desktop desktop_of(SDL_Window *window);
/* Call before sleeping: Wayland's library holds back what SDL has answered to the compositor. */
void desktop_flush(const Desktop *desktop);
/* False if it is no X11 window. */
bool desktop_lacks_window_manager(SDL_Window *window);

/* What SDL does not tell about an X11 window. Apart from window.c because Xlib has a Screen of its own. */
#pragma once

#include <SDL.h>
#include <stdbool.h>

/* The connection that the window's events arrive on; -1 if it is no X11 window. */
int x11_descriptor(SDL_Window *window);
/* False if it is no X11 window. */
bool x11_lacks_window_manager(SDL_Window *window);

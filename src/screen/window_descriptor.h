/* Apart from window.c because Xlib's header has a Screen of its own. */
#pragma once

#include <SDL.h>

/* The connection that the window's events arrive on, or -1 if SDL does not tell. */
int window_descriptor(SDL_Window *window);

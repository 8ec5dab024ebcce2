#include "screen/sdl.h"

SdlApi sdl;

bool sdl_open(void) {
    return sdl.SDL_Init ||
           library_open("libSDL2-2.0.so.0", SDL_FUNCTIONS(LIBRARY_NAME) "SDL_GetWindowWMInfo", &sdl);
}

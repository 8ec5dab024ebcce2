/* SDL, which is opened only for a window and its sound. Debian's brings the libraries of X11, Wayland and
 * three sound systems with it. */
#pragma once

#include "base/library.h"

#include <SDL.h>

/* Its header would bring Xlib's, which has a Screen of its own. So one function is declared by hand. */
struct SDL_SysWMinfo;

/* clang-format off */
#define SDL_FUNCTIONS(X) \
    X(SDL_CloseAudioDevice) X(SDL_CreateRGBSurfaceWithFormat) X(SDL_CreateWindow) X(SDL_DestroyWindow) \
    X(SDL_FreeSurface) X(SDL_GetAudioDeviceName) X(SDL_GetAudioDeviceStatus) X(SDL_GetCurrentVideoDriver) \
    X(SDL_GetDisplayBounds) X(SDL_GetError) X(SDL_GetNumAudioDevices) X(SDL_GetNumTouchDevices) \
    X(SDL_GetWindowSurface) X(SDL_Init) X(SDL_InitSubSystem) X(SDL_OpenAudioDevice) \
    X(SDL_PauseAudioDevice) X(SDL_PeepEvents) X(SDL_PumpEvents) X(SDL_Quit) X(SDL_QuitSubSystem) \
    X(SDL_SetError) X(SDL_SetHint) X(SDL_SetWindowFullscreen) X(SDL_ShowCursor) X(SDL_ShowWindow) \
    X(SDL_UpdateWindowSurfaceRects) X(SDL_UpperBlit)
/* clang-format on */

#define SDL_MISSING "the package libsdl2-2.0-0 is not installed"

typedef struct {
    SDL_FUNCTIONS(LIBRARY_POINTER)
    SDL_bool (*SDL_GetWindowWMInfo)(SDL_Window *window, struct SDL_SysWMinfo *info);
} SdlApi;

/* Filled by sdl_open. */
extern SdlApi sdl;
bool sdl_open(void);

#include "screen/x11.h"

#include "base/library.h"

#include <SDL_syswm.h>
#include <stdio.h>

#define FUNCTIONS(X) X(XInternAtom) X(XGetSelectionOwner)

static Display *display_of(SDL_Window *window) {
    SDL_SysWMinfo info;
    SDL_VERSION(&info.version);
    return SDL_GetWindowWMInfo(window, &info) && info.subsystem == SDL_SYSWM_X11 ? info.info.x11.display
                                                                                 : NULL;
}

int x11_descriptor(SDL_Window *window) {
    Display *display = display_of(window);
    return display ? ConnectionNumber(display) : -1;
}

/* A window manager owns the selection WM_Sn of its screen (ICCCM, 4.3). */
bool x11_lacks_window_manager(SDL_Window *window) {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    Display *display = display_of(window);
    if (!display || !library_open("libX11.so.6", FUNCTIONS(LIBRARY_NAME), &api))
        return false;
    char selection[32];
    snprintf(selection, sizeof selection, "WM_S%d", DefaultScreen(display));
    return api.XGetSelectionOwner(display, api.XInternAtom(display, selection, False)) == None;
}

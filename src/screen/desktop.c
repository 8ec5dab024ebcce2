#include "screen/desktop.h"

#include "base/library.h"
#include <SDL.h>

#include <SDL_syswm.h>
#include <stdio.h>

#define FUNCTIONS(X) X(XInternAtom) X(XGetSelectionOwner)

static Display *display_of(SDL_Window *window) {
    SDL_SysWMinfo info;
    SDL_VERSION(&info.version);
    return SDL_GetWindowWMInfo(window, &info) && info.subsystem == SDL_SYSWM_X11 ? info.info.x11.display
                                                                                 : NULL;
}

Desktop desktop_of(SDL_Window *window) {
    struct {
        int (*get_descriptor)(struct wl_display *display);
        int (*flush)(struct wl_display *display);
    } api;
    SDL_SysWMinfo info;
    SDL_VERSION(&info.version);
    if (SDL_GetWindowWMInfo(window, &info) && info.subsystem == SDL_SYSWM_WAYLAND &&
        library_open("libwayland-client.so.0", "wl_display_get_fd wl_display_flush", &api))
        return (Desktop){api.get_descriptor(info.info.wl.display), info.info.wl.display, api.flush};
    Display *display = display_of(window);
    return (Desktop){.descriptor = display ? ConnectionNumber(display) : -1};
}

void desktop_flush(const Desktop *desktop) {
    if (desktop->wayland)
        desktop->flush(desktop->wayland);
}

/* A window manager owns the selection WM_Sn of its screen (ICCCM, 4.3). */
bool desktop_lacks_window_manager(SDL_Window *window) {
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

#include "screen/window.h"

#include "base/utf8.h"
#include "platform/memory.h"
#include "screen/desktop.h"
#include "screen/key_codes.h"
#include <SDL.h>

#include <math.h>
#include <stdlib.h>

typedef struct {
    Screen screen;
    SDL_Window *window;
    Modifiers held; /* as of the event at hand; SDL's own state is that after all that are queued */
    Wheel wheel;
    Desktop desktop;

    SDL_Surface *surface;
    SDL_Surface *shadow; /* what is painted instead, if the window's pixels are not 32-bit RGB */
} WindowScreen;

static bool attach_surface(WindowScreen *self) {
    screen_free_frame(self->shadow);
    self->shadow = NULL;
    SDL_Surface *target = self->surface = SDL_GetWindowSurface(self->window);
    if (target && target->format->format != SDL_PIXELFORMAT_RGB888 &&
        target->format->format != SDL_PIXELFORMAT_ARGB8888)
        target = self->shadow = screen_create_frame((Size){target->w, target->h});
    self->screen.is_coarse = target && self->surface->format->BytesPerPixel == 2;
    self->screen.bitmap = target ? screen_bitmap_of(target) : (Bitmap){0};
    if (target)
        memory_prepare(target->pixels, (size_t)target->pitch * (size_t)target->h);
    return target;
}

static void present(Screen *screen, const Rect *rects, int count) {
    WindowScreen *self = (WindowScreen *)screen;
    SDL_Rect areas[32];
    for (int done = 0, batch; done < count; done += batch) {
        batch = int_min(count - done, (int)COUNT_OF(areas));
        for (int i = 0; i < batch; i++) {
            SDL_Rect area = areas[i] = (SDL_Rect){rects[done + i].x, rects[done + i].y, rects[done + i].width,
                                                  rects[done + i].height};
            if (self->shadow)
                SDL_BlitSurface(self->shadow, &areas[i], self->surface, &area);
        }
        SDL_UpdateWindowSurfaceRects(self->window, areas, batch);
    }
}

static Modifiers modifiers_of(unsigned held) {
    return (Modifiers){.control = held & KMOD_CTRL,
                       .alt = held & KMOD_ALT,
                       .shift = held & KMOD_SHIFT,
                       .is_alt_graph = held & KMOD_RALT};
}

static InputKind kind_of_finger_event(uint32_t type) {
    if (type == SDL_FINGERMOTION)
        return INPUT_MOVE;
    return type == SDL_FINGERDOWN ? INPUT_PRESS : INPUT_RELEASE;
}

static bool translate_button(const SDL_MouseButtonEvent *button, Input *input) {
    bool is_down = button->state == SDL_PRESSED;
    if (button->button == SDL_BUTTON_LEFT)
        *input = (Input){.kind = is_down ? INPUT_PRESS : INPUT_RELEASE,
                         .finger = MOUSE_FINGER,
                         .point = {button->x, button->y}};
    else
        *input = (Input){.kind = INPUT_KEY, .key = button->button == SDL_BUTTON_X1 ? KEY_BACK : KEY_FORWARD};
    return button->button == SDL_BUTTON_LEFT || (is_down && button->button >= SDL_BUTTON_X1);
}

static bool translate(WindowScreen *self, const SDL_Event *event, Input *input) {
    const Bitmap *bitmap = &self->screen.bitmap;
    switch (event->type) {
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP:
        SDL_ShowCursor(SDL_DISABLE);
        *input = (Input){.kind = kind_of_finger_event(event->type),
                         .finger = event->tfinger.fingerId,
                         .point = {(int)(event->tfinger.x * (float)bitmap->width),
                                   (int)(event->tfinger.y * (float)bitmap->height)}};
        return event->tfinger.touchId != SDL_MOUSE_TOUCHID;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        return event->button.which != SDL_TOUCH_MOUSEID && translate_button(&event->button, input);
    case SDL_MOUSEMOTION:
        if (event->motion.which != SDL_TOUCH_MOUSEID && (event->motion.xrel || event->motion.yrel))
            SDL_ShowCursor(SDL_ENABLE);
        *input =
            (Input){.kind = INPUT_MOVE, .finger = MOUSE_FINGER, .point = {event->motion.x, event->motion.y}};
        return event->motion.which != SDL_TOUCH_MOUSEID && event->motion.state & SDL_BUTTON_LMASK;
    case SDL_MOUSEWHEEL:
        return key_code_wheel(&self->wheel, self->held,
                              (Point){(int)lroundf(event->wheel.preciseX * WHEEL_NOTCH),
                                      (int)lroundf(-event->wheel.preciseY * WHEEL_NOTCH)},
                              input);
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        self->held = modifiers_of(event->key.keysym.mod);
        /* On Wayland it is SDL that repeats a held key, and only when it is asked for events. */
        if (self->desktop.wayland)
            self->screen.must_be_asked = event->type == SDL_KEYDOWN;
        return event->type == SDL_KEYDOWN && key_code_from_sdl(self->held, event->key.keysym.sym, input);
    case SDL_TEXTINPUT:
        *input = (Input){.kind = INPUT_TEXT, .character = utf8_first(slice_of(event->text.text))};
        /* The space bar and an access key have come as keys already. */
        return input->character > ' ' && (!self->held.alt || self->held.is_alt_graph);
    case SDL_WINDOWEVENT:
        *input = (Input){.kind = event->window.event == SDL_WINDOWEVENT_SIZE_CHANGED ? INPUT_RESIZE
                                                                                     : INPUT_EXPOSE};
        if (input->kind == INPUT_RESIZE)
            attach_surface(self);
        return input->kind == INPUT_RESIZE || event->window.event == SDL_WINDOWEVENT_EXPOSED;
    case SDL_QUIT: *input = (Input){.kind = INPUT_QUIT}; return true;
    default: return false;
    }
}

static bool next_input(Screen *screen, Input *input) {
    WindowScreen *self = (WindowScreen *)screen;
    /* SDL_PollEvent may stop at the end of an earlier batch, and then the loop would sleep on unread events.
     */
    SDL_Event event;
    SDL_PumpEvents();
    while (SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0)
        if (translate(self, &event, input))
            return true;
    desktop_flush(&self->desktop);
    return false;
}

static void close_screen(Screen *screen) {
    WindowScreen *self = (WindowScreen *)screen;
    screen_free_frame(self->shadow);
    if (self->window)
        SDL_DestroyWindow(self->window);
    SDL_Quit();
    free(self);
}

static bool open_window(WindowScreen *self, Size size) {
    /* Otherwise one touch arrives as a finger and as a mouse too. */
    SDL_SetHint(SDL_HINT_TOUCH_MOUSE_EVENTS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    /* Otherwise SDL wakes every 30 seconds to hold off the screen saver. */
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    /* Otherwise Xlib reads thousands of compose sequences, and search ignores accents anyway. */
    if (!getenv("WAYLAND_DISPLAY"))
        setenv("XCOMPOSEFILE", "/dev/null", 0);
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return false;
    /* Otherwise the surface goes through OpenGL under X11, which costs 80 MB and repaints everything. Wayland
     * has no surface without it. */
    if (!strcmp(SDL_GetCurrentVideoDriver(), "x11"))
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    if (!strcmp(SDL_GetCurrentVideoDriver(), "offscreen") && !getenv("SDL_VIDEODRIVER"))
        return SDL_SetError("no display was found") == 0;
    SDL_Rect area = {SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, size.width, size.height};
    /* Without a window manager nothing would enlarge the window, so it starts at the screen's size. */
    if (!size.width && SDL_GetDisplayBounds(0, &area) != 0)
        return false;
    self->window = SDL_CreateWindow("Placard", area.x, area.y, area.w, area.h,
                                    SDL_WINDOW_HIDDEN | (size.width ? SDL_WINDOW_RESIZABLE : 0));
    if (!self->window)
        return false;
    /* Nor is it asked to then, because SDL would wait 100 ms for an answer. */
    if (!size.width && !desktop_lacks_window_manager(self->window))
        SDL_SetWindowFullscreen(self->window, SDL_WINDOW_FULLSCREEN_DESKTOP);
    SDL_ShowWindow(self->window);
    return attach_surface(self);
}

Screen *screen_open_window(Size size, const char **cause) {
    WindowScreen *self = calloc(1, sizeof *self);
    *cause = "out of memory";
    if (!self)
        return NULL;
    self->screen = (Screen){.present = present, .next_input = next_input, .close = close_screen};
    if (!open_window(self, size)) {
        *cause = SDL_GetError();
        free(self);
        return NULL;
    }
    self->desktop = desktop_of(self->window);
    self->screen.descriptor = self->desktop.descriptor;
    bool has_input = slice_word_index(slice_of(SDL_GetCurrentVideoDriver()), "dummy offscreen") < 0;
    self->screen.must_be_asked = has_input && self->screen.descriptor < 0;
    if (SDL_GetNumTouchDevices() > 0 || !size.width)
        SDL_ShowCursor(SDL_DISABLE);
    return &self->screen;
}

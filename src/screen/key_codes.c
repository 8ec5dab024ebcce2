#include "screen/key_codes.h"

#include "base/slice.h"

#include <SDL_keycode.h>
#include <linux/input-event-codes.h>

/* The kernel's KEY_ macros hide the Key constants of the same names, so keys go by their words here. */
typedef enum { PLAIN, WITH_CONTROL, WITH_ALT, WITH_SHIFT } Chord;

typedef struct {
    uint32_t kernel_code;
    SDL_Keycode sdl_code;
    Chord chord;
    const char *key;
} Binding;

/* The first that fits counts. */
static const Binding bindings[] = {
    {KEY_LEFT, SDLK_LEFT, WITH_ALT, "back"},
    {KEY_RIGHT, SDLK_RIGHT, WITH_ALT, "forward"},
    {KEY_HOME, SDLK_HOME, WITH_ALT, "start"},
    {KEY_R, SDLK_r, WITH_CONTROL, "reload"},
    {KEY_O, SDLK_o, WITH_CONTROL, "folder"},
    {KEY_F, SDLK_f, WITH_CONTROL, "search"},
    {KEY_Q, SDLK_q, WITH_CONTROL, "quit"},
    {KEY_C, SDLK_c, WITH_CONTROL, "quit"},
    {KEY_EQUAL, SDLK_EQUALS, WITH_CONTROL, "plus"},
    {KEY_KPPLUS, SDLK_PLUS, WITH_CONTROL, "plus"},
    {KEY_MINUS, SDLK_MINUS, WITH_CONTROL, "minus"},
    {KEY_0, SDLK_0, WITH_CONTROL, "resetzoom"},
    {KEY_KP0, SDLK_KP_0, WITH_CONTROL, "resetzoom"},
    {KEY_SPACE, SDLK_SPACE, WITH_SHIFT, "pageup"},
    {KEY_UP, SDLK_UP, PLAIN, "up"},
    {KEY_DOWN, SDLK_DOWN, PLAIN, "down"},
    {KEY_LEFT, SDLK_LEFT, PLAIN, "left"},
    {KEY_RIGHT, SDLK_RIGHT, PLAIN, "right"},
    {KEY_PAGEUP, SDLK_PAGEUP, PLAIN, "pageup"},
    {KEY_PAGEDOWN, SDLK_PAGEDOWN, PLAIN, "pagedown"},
    {KEY_HOME, SDLK_HOME, PLAIN, "home"},
    {KEY_END, SDLK_END, PLAIN, "end"},
    {KEY_SPACE, SDLK_SPACE, PLAIN, "space"},
    {KEY_ENTER, SDLK_RETURN, PLAIN, "enter"},
    {KEY_KPENTER, SDLK_KP_ENTER, PLAIN, "enter"},
    {KEY_OK, SDLK_SELECT, PLAIN, "enter"},
    {KEY_TAB, SDLK_TAB, PLAIN, "tab"},
    {KEY_BACKSPACE, SDLK_BACKSPACE, PLAIN, "backspace"},
    {KEY_ESC, SDLK_ESCAPE, PLAIN, "escape"},
    {KEY_EXIT, SDLK_UNKNOWN, PLAIN, "back"},
    {KEY_BACK, SDLK_AC_BACK, PLAIN, "back"},
    {KEY_FORWARD, SDLK_AC_FORWARD, PLAIN, "forward"},
    {KEY_HOMEPAGE, SDLK_AC_HOME, PLAIN, "start"},
    {KEY_SEARCH, SDLK_AC_SEARCH, PLAIN, "search"},
    {KEY_HELP, SDLK_HELP, PLAIN, "access"},
    {KEY_MENU, SDLK_MENU, PLAIN, "access"},
    {KEY_COMPOSE, SDLK_APPLICATION, PLAIN, "access"},
    {BTN_SIDE, SDLK_UNKNOWN, PLAIN, "back"},
    {BTN_EXTRA, SDLK_UNKNOWN, PLAIN, "forward"},
    {KEY_F1, SDLK_F1, PLAIN, "f1"},
    {KEY_F2, SDLK_F2, PLAIN, "f2"},
    {KEY_F3, SDLK_F3, PLAIN, "f3"},
    {KEY_F4, SDLK_F4, PLAIN, "f4"},
    {KEY_F5, SDLK_F5, PLAIN, "f5"},
    {KEY_F6, SDLK_F6, PLAIN, "f6"},
    {KEY_F7, SDLK_F7, PLAIN, "f7"},
    {KEY_F8, SDLK_F8, PLAIN, "f8"},
    {KEY_F9, SDLK_F9, PLAIN, "f9"},
    {KEY_F10, SDLK_F10, PLAIN, "f10"},
    {KEY_F11, SDLK_F11, PLAIN, "f11"},
    {KEY_F12, SDLK_F12, PLAIN, "f12"},
    {KEY_WAKEUP, SDLK_UNKNOWN, PLAIN, "wakeup"},
    {KEY_RED, SDLK_UNKNOWN, PLAIN, "red"},
    {KEY_GREEN, SDLK_UNKNOWN, PLAIN, "green"},
    {KEY_YELLOW, SDLK_UNKNOWN, PLAIN, "yellow"},
    {KEY_BLUE, SDLK_UNKNOWN, PLAIN, "blue"},
    {KEY_PLAYPAUSE, SDLK_AUDIOPLAY, PLAIN, "play"},
    {KEY_PLAY, SDLK_UNKNOWN, PLAIN, "play"},
    {KEY_PAUSE, SDLK_PAUSE, PLAIN, "pause"},
    {KEY_STOPCD, SDLK_AUDIOSTOP, PLAIN, "stop"},
    {KEY_REWIND, SDLK_AUDIOREWIND, PLAIN, "rewind"},
    {KEY_FASTFORWARD, SDLK_AUDIOFASTFORWARD, PLAIN, "fastforward"},
    {KEY_NEXTSONG, SDLK_AUDIONEXT, PLAIN, "nexttrack"},
    {KEY_PREVIOUSSONG, SDLK_AUDIOPREV, PLAIN, "previoustrack"},
    {KEY_CHANNELUP, SDLK_UNKNOWN, PLAIN, "channelup"},
    {KEY_CHANNELDOWN, SDLK_UNKNOWN, PLAIN, "channeldown"},

};

bool key_code_is_left_button(uint32_t code) {
    return code == BTN_LEFT;
}

static bool take(const Binding *binding, Modifiers modifiers, Input *input) {
    const bool is_held[] = {[PLAIN] = true,
                            [WITH_CONTROL] = modifiers.control,
                            [WITH_ALT] = modifiers.alt,
                            [WITH_SHIFT] = modifiers.shift};
    if (!is_held[binding->chord])
        return false;
    input_from_key_name(slice_of(binding->key), input);
    /* In a field it is a space, with Shift too. */
    input->character = binding->sdl_code == SDLK_SPACE ? ' ' : 0;
    return true;
}

bool key_code_from_sdl(Modifiers modifiers, int32_t code, Input *input) {
    for (size_t i = 0; i < COUNT_OF(bindings) && code != SDLK_UNKNOWN; i++)
        if (bindings[i].sdl_code == code && take(&bindings[i], modifiers, input))
            return true;
    /* A printable key's code is its character. */
    *input = (Input){.kind = INPUT_ACCESS_KEY, .character = (uint32_t)code};
    return modifiers.alt && !modifiers.is_alt_graph && code > ' ' && !(code & SDLK_SCANCODE_MASK);
}

/* Takes the whole steps out of what has added up. A change of direction starts afresh. */
static int take_steps(int *rest, int turn, int step) {
    if (*rest * turn < 0)
        *rest = 0;
    *rest += turn;
    int steps = *rest / step;
    *rest %= step;
    return steps;
}

bool key_code_wheel(Wheel *wheel, Modifiers modifiers, Point turn, Input *input) {
    enum { NOTCH_PIXELS = 60, ONE_PIXEL = WHEEL_NOTCH / NOTCH_PIXELS };
    if (modifiers.control && turn.y) {
        int notches = take_steps(&wheel->zoom, turn.y, WHEEL_NOTCH);
        return notches && input_from_key_name(slice_of(notches < 0 ? "plus" : "minus"), input);
    }
    Point pixels = {take_steps(&wheel->scroll.x, turn.x, ONE_PIXEL),
                    take_steps(&wheel->scroll.y, turn.y, ONE_PIXEL)};
    *input = (Input){.kind = INPUT_WHEEL, .point = pixels};
    return pixels.x || pixels.y;
}

bool key_code_translate(Modifiers *modifiers, KeyText *text, uint32_t code, bool is_down, Input *input) {
    uint32_t character = code < BTN_MISC ? key_text_feed(text, code, is_down) : 0;
    if (code == KEY_LEFTCTRL || code == KEY_RIGHTCTRL)
        modifiers->control = is_down;
    if (code == KEY_LEFTALT || code == KEY_RIGHTALT)
        modifiers->alt = is_down;
    if (code == KEY_RIGHTALT)
        modifiers->is_alt_graph = is_down;
    if (code == KEY_LEFTSHIFT || code == KEY_RIGHTSHIFT)
        modifiers->shift = is_down;
    if (!is_down)
        return false;
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        if (bindings[i].kernel_code == code && take(&bindings[i], *modifiers, input))
            return true;
    bool is_access_key = modifiers->alt && !modifiers->is_alt_graph;
    *input = (Input){.kind = is_access_key ? INPUT_ACCESS_KEY : INPUT_TEXT, .character = character};
    return character && !modifiers->control;
}

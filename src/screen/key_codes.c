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
    {KEY_F5, SDLK_F5, PLAIN, "reload"},
    {KEY_BACK, SDLK_AC_BACK, PLAIN, "back"},
    {KEY_FORWARD, SDLK_AC_FORWARD, PLAIN, "forward"},
    {KEY_HOMEPAGE, SDLK_AC_HOME, PLAIN, "start"},
    {KEY_SEARCH, SDLK_AC_SEARCH, PLAIN, "search"},
    {BTN_SIDE, SDLK_UNKNOWN, PLAIN, "back"},
    {BTN_EXTRA, SDLK_UNKNOWN, PLAIN, "forward"},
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
    *input = (Input){.kind = INPUT_KEY, .key = (Key)slice_word_index(slice_of(binding->key), KEY_NAMES)};
    /* In a field it is a space, with Shift too. */
    input->character = binding->sdl_code == SDLK_SPACE ? ' ' : 0;
    return true;
}

bool key_code_from_sdl(Modifiers modifiers, int32_t code, Input *input) {
    for (size_t i = 0; i < COUNT_OF(bindings) && code != SDLK_UNKNOWN; i++)
        if (bindings[i].sdl_code == code && take(&bindings[i], modifiers, input))
            return true;
    return false;
}

Input key_code_wheel(Modifiers modifiers, Point notches) {
    if (!modifiers.control || !notches.y)
        return (Input){.kind = INPUT_WHEEL, .point = notches};
    Slice key = notches.y < 0 ? SLICE("plus") : SLICE("minus");
    return (Input){.kind = INPUT_KEY, .key = (Key)slice_word_index(key, KEY_NAMES)};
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
    *input = (Input){.kind = INPUT_TEXT, .character = character};
    return character && !modifiers->control && (!modifiers->alt || modifiers->is_alt_graph);
}

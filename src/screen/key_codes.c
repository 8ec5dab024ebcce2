#include "screen/key_codes.h"

#include "base/slice.h"

#include <linux/input-event-codes.h>

/* The kernel's KEY_ macros hide the Key constants of the same names, so keys go by their words here. */
typedef enum { PLAIN, WITH_CONTROL, WITH_ALT } Chord;

static const struct {
    uint32_t code;
    Chord chord;
    const char *key;
} keys[] = {
    {KEY_LEFT, WITH_ALT, "back"},
    {KEY_RIGHT, WITH_ALT, "forward"},
    {KEY_HOME, WITH_ALT, "start"},
    {KEY_R, WITH_CONTROL, "reload"},
    {KEY_O, WITH_CONTROL, "folder"},
    {KEY_F, WITH_CONTROL, "search"},
    {KEY_Q, WITH_CONTROL, "quit"},
    {KEY_C, WITH_CONTROL, "quit"},
    {KEY_EQUAL, WITH_CONTROL, "plus"},
    {KEY_MINUS, WITH_CONTROL, "minus"},
    {KEY_UP, PLAIN, "up"},
    {KEY_DOWN, PLAIN, "down"},
    {KEY_LEFT, PLAIN, "left"},
    {KEY_RIGHT, PLAIN, "right"},
    {KEY_PAGEUP, PLAIN, "pageup"},
    {KEY_PAGEDOWN, PLAIN, "pagedown"},
    {KEY_HOME, PLAIN, "home"},
    {KEY_END, PLAIN, "end"},
    {KEY_SPACE, PLAIN, "space"},
    {KEY_ENTER, PLAIN, "enter"},
    {KEY_KPENTER, PLAIN, "enter"},
    {KEY_OK, PLAIN, "enter"},
    {KEY_TAB, PLAIN, "tab"},
    {KEY_BACKSPACE, PLAIN, "backspace"},
    {KEY_ESC, PLAIN, "escape"},
    {KEY_F5, PLAIN, "reload"},
    {KEY_BACK, PLAIN, "back"},
    {KEY_FORWARD, PLAIN, "forward"},
    {KEY_HOMEPAGE, PLAIN, "start"},
    {KEY_SEARCH, PLAIN, "search"},
    {BTN_SIDE, PLAIN, "back"},
    {BTN_EXTRA, PLAIN, "forward"},
};

static const struct {
    uint32_t first;
    const char *characters;
} rows[] = {{KEY_1, "1234567890"}, {KEY_Q, "qwertyuiop"}, {KEY_A, "asdfghjkl"}, {KEY_Z, "zxcvbnm"}};

bool key_code_is_left_button(uint32_t code) {
    return code == BTN_LEFT;
}

bool key_code_translate(Modifiers *modifiers, uint32_t code, bool is_down, Input *input) {
    if (code == KEY_LEFTCTRL || code == KEY_RIGHTCTRL)
        modifiers->control = is_down;
    if (code == KEY_LEFTALT || code == KEY_RIGHTALT)
        modifiers->alt = is_down;
    Chord chord = modifiers->control ? WITH_CONTROL : modifiers->alt ? WITH_ALT : PLAIN;
    for (size_t i = 0; is_down && i < COUNT_OF(keys); i++) {
        if (keys[i].code != code || keys[i].chord != chord)
            continue;
        *input = (Input){.kind = INPUT_KEY, .key = (Key)slice_word_index(slice_of(keys[i].key), KEY_NAMES)};
        return true;
    }
    for (size_t i = 0; is_down && chord == PLAIN && i < COUNT_OF(rows); i++) {
        if (code - rows[i].first >= strlen(rows[i].characters))
            continue;
        *input = (Input){.kind = INPUT_TEXT, .character = (uint8_t)rows[i].characters[code - rows[i].first]};
        return true;
    }
    return false;
}

#include "screen/key_codes.h"
#include "unit/unit.h"

#include <SDL.h>
#include <stdlib.h>

static Input pressed(Modifiers modifiers, int32_t code) {
    Input input = {0};
    assert_true(key_code_from_sdl(modifiers, code, &input));
    return input;
}

TEST(a_modifier_changes_what_a_key_means) {
    assert_int_equal(pressed((Modifiers){0}, SDLK_LEFT).key, KEY_LEFT);
    assert_int_equal(pressed((Modifiers){.alt = true}, SDLK_LEFT).key, KEY_BACK);
    assert_int_equal(pressed((Modifiers){.shift = true}, SDLK_SPACE).key, KEY_PAGE_UP);
    assert_int_equal(pressed((Modifiers){.control = true}, SDLK_0).key, KEY_ZOOM_RESET);
    assert_int_equal(pressed((Modifiers){.alt = true}, SDLK_x).kind, INPUT_ACCESS_KEY);
}

TEST(a_fine_wheel_goes_as_far_as_a_coarse_one) {
    for (int step = 1; step <= WHEEL_NOTCH; step++) {
        Wheel wheel = {0};
        Input input;
        int pixels = 0, zooms = 0;
        for (int i = 0; i < WHEEL_NOTCH; i++) {
            if (key_code_wheel(&wheel, (Modifiers){0}, (Point){0, step}, &input))
                pixels += input.point.y;
            if (key_code_wheel(&wheel, (Modifiers){.control = true}, (Point){0, -step}, &input))
                zooms += input.key == KEY_ZOOM_IN;
        }
        assert_int_equal(pixels, 60 * step);
        assert_int_equal(zooms, step);
    }
}

/* The kernel's codes, whose names are Placard's own keys' too. */
enum { CODE_EQUAL = 13, CODE_Q = 16, CODE_E = 18, CODE_Y = 21, CODE_SHIFT = 42, CODE_RIGHT_ALT = 100 };

static uint32_t written(Modifiers *modifiers, KeyText *text, uint32_t held, uint32_t code) {
    Input input = {0}, other;
    key_code_translate(modifiers, text, held, true, &other);
    bool writes = key_code_translate(modifiers, text, code, true, &input);
    key_code_translate(modifiers, text, code, false, &other);
    key_code_translate(modifiers, text, held, false, &other);
    return writes ? input.character : 0;
}

TEST(a_real_keyboard_has_its_layout_and_dead_keys) {
    Modifiers modifiers = {0};
    KeyText text = {0};
    setenv("XKBLAYOUT", "de", true);
    assert_int_equal(written(&modifiers, &text, 0, CODE_Y), 'z');
    assert_int_equal(written(&modifiers, &text, CODE_RIGHT_ALT, CODE_Q), '@');
    assert_int_equal(written(&modifiers, &text, 0, CODE_EQUAL), 0);
    assert_int_equal(written(&modifiers, &text, CODE_SHIFT, CODE_E), 0xC9);
    assert_int_equal(written(&modifiers, &text, 0, CODE_E), 'e');
    key_text_close(&text);
}

#include "screen/key_codes.h"
#include "unit/unit.h"

#include <SDL.h>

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
    assert_int_equal(key_code_wheel((Modifiers){.control = true}, (Point){0, -1}).key, KEY_ZOOM_IN);
}

#include "base/utf8.h"
#include "graphics/text/breaks.h"
#include "unit/unit.h"

TEST(no_character_stops_the_line_breaker) {
    size_t allowed = 0;
    for (uint32_t character = 0x80; character < 0x30000; character++) {
        allowed += breaks_allowed((BreakContext){character, character}, character);
        (void)breaks_allowed((BreakContext){'a', character}, 'a');
        (void)breaks_allowed((BreakContext){'a', 'a'}, character);
        (void)breaks_allowed((BreakContext){character, 0xE9}, 'a');
    }
    assert_in_range(allowed, 50000, 0x30000);
}

TEST(emoji_stay_whole) {
    assert_false(breaks_allowed((BreakContext){' ', 0x1F1EB}, 0x1F1F7));
    assert_false(breaks_allowed((BreakContext){0x1F469, ZERO_WIDTH_JOINER}, 0x1F467));
    assert_true(breaks_allowed((BreakContext){' ', 0x1F642}, 0x1F642));
}

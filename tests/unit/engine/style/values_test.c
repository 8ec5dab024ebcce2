#include "engine/style/properties.h"
#include "engine/style/sheets/pattern.h"
#include "engine/style/values/color.h"
#include "unit/unit.h"

TEST(every_initial_value_parses_and_prints_as_something_that_parses_the_same) {
    Names names;
    Arena text = arena_carve(unit_arena(), 1 << 16, "text");
    assert_true(names_init(&names, pool_carve(unit_arena(), 1 << 16, sizeof(NameEntry), "names"), &text));
    Style parent = {0}, first = {0}, second = {0};
    ValueContext context = {.units.zoom = 1, .parent = &parent, .names = &names, .scratch = unit_arena()};
    for (const Property *property = properties; property < properties + property_count; property++) {
        char buffer[64];
        Writer printed = writer_over(buffer, sizeof buffer);
        Slice value = slice_of(property->initial);
        assert_true(property->type->parse(&value, property, &context, property_field(&first, property)) &&
                    !value.length);
        property->type->print(property_value(&first, property), property, &names, &printed);
        value = writer_text(&printed);
        assert_true(property->type->parse(&value, property, &context, property_field(&second, property)));
        assert_true(property == &properties[PROPERTY_FONT_SIZE]
                        ? first.font_size.pixels == second.font_size.pixels
                        : property_equal(property, &first, &second));
    }
}

TEST(patterns_match_as_extended_regular_expressions) {
    static const struct {
        const char *pattern, *text;
        bool matches;
    } cases[] = {{"ISMAP", "ismap", true},
                 {"b+", "abbc", true},
                 {"^b", "ab", false},
                 {"a$", "ba", true},
                 {"^(left|right)$", "right", true},
                 {"^(left|right)$", "rights", false},
                 {"^[0-9]+%?$", "50%", true},
                 {"^[^a-c]*$", "xay", false},
                 {"a\\.b", "axb", false},
                 {"^$", "", true},
                 {"(", "(", false},
                 {"^(a*)*b$", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (pattern_matches(slice_of(cases[i].pattern), slice_of(cases[i].text)) != cases[i].matches)
            fail_msg("%s on %s", cases[i].pattern, cases[i].text);
}

TEST(colours_are_read_in_all_three_notations) {
    Color color;
    assert_true(color_parse_css(&SLICE("hsl(120, 100%, 25%)"), 0, &color) && color == 0xFF008000);
    assert_true(color_parse_css(&SLICE("rgb(300 0 0 / 50%)"), 0, &color) && color == 0x80FF0000);
    assert_false(color_parse_css(&SLICE("#12345"), 0, &color));
    assert_true(color_parse_legacy(SLICE("ff8000"), &color) && color == 0xFFFF8000);
    assert_true(color_parse_legacy(SLICE("chucknorris"), &color) && color == 0xFFC00000);
    assert_true(color_parse_x(SLICE("gray80"), &color) && color == 0xFFCCCCCC);
    assert_true(color_parse_x(SLICE("Light Blue"), &color) && color == 0xFFADD8E6);
    assert_true(color_parse_x(SLICE("rgb:f/80/0000"), &color) && color == 0xFFFF8000);
}
